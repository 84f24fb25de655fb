/** Building and reading correlation matrices entry by entry. */
import { Matrix } from '../linalg/matrix.ts';
import { clamp } from '../linalg/vector.ts';

export function clampCorrelation(value: number): number {
  return clamp(value, -1, 1);
}

/** Exactly symmetric, exactly 1 on the diagonal and within [-1, 1]. `entry` is asked for j < i only. */
export function correlationsFrom(assets: number, entry: (i: number, j: number) => number): Matrix {
  return Matrix.symmetric(assets, (i, j) => (i === j ? 1 : clampCorrelation(entry(i, j))));
}

/** `baseline` with new correlations within `group`. `entry` is asked by position in the group, for b < a only. */
export function withBlock(
  baseline: Matrix,
  group: readonly number[],
  entry: (a: number, b: number) => number,
): Matrix {
  const result = baseline.clone();
  group.forEach((i, a) => {
    for (let b = 0; b < a; b++) result.setPair(i, group[b], clampCorrelation(entry(a, b)));
  });
  return result;
}

/** Over the pairs within `group`, or over all pairs. It is 0 where there is no pair. */
export function averageCorrelation(matrix: Matrix, group?: readonly number[]): number {
  const block = group ? matrix.select(group) : matrix;
  const n = block.rows;
  let total = 0;
  for (let i = 0; i < n; i++) {
    let rowTotal = 0;
    for (let j = 0; j < i; j++) rowTotal += block.get(i, j);
    total += rowTotal;
  }
  return n < 2 ? 0 : total / ((n * (n - 1)) / 2);
}
