/** Every pair's own bounds while all others stay, from one eigendecomposition. */
import { clampCorrelation } from '../correlation/entries.ts';
import { splitAt } from '../correlation/spectrum.ts';
import { compose, eigen } from '../linalg/kernels.ts';
import type { Matrix } from '../linalg/matrix.ts';
import { SINGULAR_RIDGE, ZERO_EIGENVALUE } from '../tolerances.ts';

/** A 2 × 2 determinant below this share of its terms is rounding: the block has rank one. */
const RANK_ONE = 1e-12;

/**
 * The pair's unexplained covariance S is the inverse of its 2 × 2 block of C⁻¹, and its bounds are
 * Cᵢⱼ - S₁₂ ± √(S₁₁S₂₂). Null vectors make a huge part Q of that inverse, kept apart from the ordinary part P so that
 * it does not swamp it. In the limit a pair that they touch has room on one side only, or none.
 */
export function pairBounds(valid: Matrix): (i: number, j: number) => [number, number] {
  const system = eigen(valid);
  const ridge = SINGULAR_RIDGE * system.values[valid.rows - 1];
  const { below, above } = splitAt(system, ZERO_EIGENVALUE);
  const [p, q] = [above, below].map(({ values, vectors }) =>
    compose(
      values.map((value) => 1 / Math.max(value, ridge)),
      vectors,
    ),
  );
  return (i, j) => {
    const [pii, pjj, pij, qii, qjj, qij] = [
      p.get(i, i),
      p.get(j, j),
      p.get(i, j),
      q.get(i, i),
      q.get(j, j),
      q.get(i, j),
    ];
    const nullPart = qii * qjj - qij * qij;
    const determinant =
      pii * pjj -
      pij * pij +
      (pii * qjj + pjj * qii - 2 * pij * qij) +
      (nullPart > RANK_ONE * qii * qjj ? nullPart : 0);
    const [first, second, today] = [(pjj + qjj) / determinant, (pii + qii) / determinant, valid.get(i, j)];
    if (!(determinant > 0) || Math.min(first, second) <= ZERO_EIGENVALUE / 2) return [today, today];
    const [middle, reach] = [today + (pij + qij) / determinant, Math.sqrt(first * second)];
    return [
      Math.min(today, clampCorrelation(middle - reach)),
      Math.max(today, clampCorrelation(middle + reach)),
    ];
  };
}
