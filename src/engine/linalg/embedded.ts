/** The back end that needs nothing installed. */
import type { BackEnd } from './back-end.ts';
import { plain } from './plain.ts';
import { loadSimd } from './simd.ts';

function load(): { backEnd: BackEnd; simdFailure?: string } {
  const loaded = loadSimd();
  return loaded instanceof Error ? { backEnd: plain, simdFailure: loaded.message } : { backEnd: loaded };
}

/** `simdFailure` says why it is plain JavaScript, if it is. */
export const { backEnd: embedded, simdFailure } = load();
