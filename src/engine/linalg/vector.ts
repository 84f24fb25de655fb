/** Small arrays are cut from a shared slab, as Node does for buffers: one of its own costs more than most uses of it. */
const SLAB_LENGTH = 8192;
let slab = new ArrayBuffer(0);
let slabUsed = SLAB_LENGTH;

/** Shorter arrays are not announced. */
const LONG = 1 << 15;
let watcher: ((bytes: number) => void) | undefined;

/** `watch` hears of each long array before it is made, and may throw. */
export function watchAllocations(watch: typeof watcher): void {
  watcher = watch;
}

export function announce(length: number): void {
  if (length >= LONG) watcher?.(8 * length);
}

/** Always starts on 16 bytes: OpenBLAS's older kernels round differently otherwise, and a request would have two answers. */
export function zeros(length: number): Float64Array {
  announce(length);
  if (length > SLAB_LENGTH / 8) return new Float64Array(length);
  if (slabUsed + length >= SLAB_LENGTH) [slab, slabUsed] = [new ArrayBuffer(8 * SLAB_LENGTH), 0];
  const start = slabUsed;
  slabUsed += length + (length % 2);
  return new Float64Array(slab, 8 * start, length);
}

export function vector(length: number, entry: (i: number) => number): Float64Array {
  const result = zeros(length);
  for (let i = 0; i < length; i++) result[i] = entry(i);
  return result;
}

/** 0, 1, …, count - 1. */
export function indices(count: number): number[] {
  const result: number[] = [];
  for (let i = 0; i < count; i++) result.push(i);
  return result;
}

/** The indices below `count` that are not in `taken`, ascending. */
export function complement(taken: readonly number[], count: number): number[] {
  const excluded = new Set(taken);
  return indices(count).filter((i) => !excluded.has(i));
}

export function ascending(values: readonly number[]): number[] {
  return values.toSorted((a, b) => a - b);
}

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

export function norm(values: Float64Array): number {
  return Math.sqrt(dot(values, values));
}

/** NaN entries are passed over. */
export function largestMagnitude(values: ArrayLike<number>): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) if (Math.abs(values[i]) > largest) largest = Math.abs(values[i]);
  return largest;
}

/** a + factor·b. */
export function addScaled(a: Float64Array, factor: number, b: Float64Array): Float64Array {
  const result = zeros(a.length);
  for (let i = 0; i < a.length; i++) result[i] = a[i] + factor * b[i];
  return result;
}

export function clamp(value: number, lowest: number, highest: number): number {
  return value < lowest ? lowest : value > highest ? highest : value;
}
