/** Moving a matrix part of the way toward another (Numpacharoen 2013; Steiner 2021). */
import { averageCorrelation, correlationsFrom } from '../correlation/entries.ts';
import type { Matrix } from '../linalg/matrix.ts';
import { ascending, clamp, indices } from '../linalg/vector.ts';
import { CORRELATION_NOISE } from '../tolerances.ts';
import { Refusal } from '../../messages/message.ts';

/**
 * (1 - factor)·baseline + factor·target. Valid because correlation matrices form a convex set.
 * Entries that the two share are kept exactly, which the formula alone would not do.
 */
export function shrink(baseline: Matrix, target: Matrix, factor: number): Matrix {
  if (factor === 0 || factor === 1) return factor === 0 ? baseline : target;
  return correlationsFrom(baseline.rows, (i, j) => {
    const [from, to] = [baseline.get(i, j), target.get(i, j)];
    return clamp((1 - factor) * from + factor * to, Math.min(from, to), Math.max(from, to));
  });
}

export function equicorrelation(assets: number, level: 'minimum' | 'zero' | 'maximum'): Matrix {
  const correlation = { minimum: -1 / (assets - 1), zero: 0, maximum: 1 }[level];
  return correlationsFrom(assets, () => correlation);
}

/** The factor at which the average correlation, within `group` or of all pairs, is `average`. */
export function factorForAverage(
  baseline: Matrix,
  target: Matrix,
  average: number,
  group?: readonly number[],
): number {
  const [from, to] = [averageCorrelation(baseline, group), averageCorrelation(target, group)];
  if (average < Math.min(from, to) - CORRELATION_NOISE || average > Math.max(from, to) + CORRELATION_NOISE) {
    const conflict = ascending(group ?? indices(baseline.rows));
    throw Refusal.of('infeasible/average', { average, from, to }, { conflict });
  }
  return Math.abs(to - from) <= CORRELATION_NOISE ? 0 : clamp((average - from) / (to - from), 0, 1);
}
