/** Memory is a stack: a function notes its height with `mark`, allocates, and gives all back with `release`. */

const PAGE_BYTES: u64 = 65536;
const CACHE_LINE_BYTES: u64 = 64;

let height: usize = __heap_base;

export function mark(): usize {
  return height;
}

export function release(marked: usize): void {
  height = marked;
}

export function releaseAll(): void {
  height = __heap_base;
}

/** The bytes hold whatever was there before. */
export function allocate(bytes: u64): usize {
  const start = (u64(height) + CACHE_LINE_BYTES - 1) & ~(CACHE_LINE_BYTES - 1);
  const missingPages = i32((start + bytes) / PAGE_BYTES) + 1 - memory.size();
  if (missingPages > 0 && memory.grow(missingPages) < 0) throw new Error('the memory cannot grow');
  height = usize(start + bytes);
  return usize(start);
}
