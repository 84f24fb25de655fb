import { Matrix } from '../linalg/matrix.ts';
import { clamp, indices, vector } from '../linalg/vector.ts';
import { figure, listOf, Refusal, type Notice } from '../notices.ts';

/** Keeps a senseless ratio finite, so that it can be reported. */
const LARGEST_RATIO = 1e50;

export interface SplitCovariance {
  /** Not yet inspected: as asymmetric, or as far out of range, as the covariances were. */
  readonly correlations: Matrix;
  readonly volatilities: Float64Array;
  readonly notices: readonly Notice[];
}

export function zeroVariance(volatilities: Float64Array): Notice[] {
  const riskless = indices(volatilities.length).filter((i) => volatilities[i] === 0);
  const wording: Notice['wording'] = (label) =>
    `The variance of ${listOf(riskless, label)} is 0, so the correlations there were set to 0.`;
  return riskless.length > 0 ? [{ code: 'zero-variance', wording }] : [];
}

/** An asset without variance, such as cash, is taken as uncorrelated with the rest. Other unknown pairs stay NaN. */
export function splitCovariance(covariance: Matrix): SplitCovariance {
  const assets = indices(covariance.rows);
  for (const i of assets) {
    const variance = covariance.get(i, i);
    if (variance > 0) continue;
    if (assets.every((j) => !covariance.get(i, j) && !covariance.get(j, i))) continue;
    const cause = variance < 0 ? 'a variance cannot be negative' : 'then its covariances must be 0 as well';
    throw new Refusal(
      'invalid-matrix',
      (label) =>
        `This is not a covariance matrix: the variance of ${label(i)} is ${figure(variance)}, and ${cause}. ` +
        'Correct the diagonal; repair does not guess at variances.',
      { places: [[i, i]], conflict: [i] },
    );
  }

  const volatilities = vector(assets.length, (i) => Math.sqrt(covariance.get(i, i)));
  const correlations = covariance.map((value, i, j) => {
    if (i === j) return 1;
    return value === 0 || volatilities[i] === 0 || volatilities[j] === 0
      ? 0
      : clamp(value / (volatilities[i] * volatilities[j]), -LARGEST_RATIO, LARGEST_RATIO);
  });
  return { correlations, volatilities, notices: zeroVariance(volatilities) };
}

export function covarianceFrom(correlations: Matrix, volatilities: ArrayLike<number>): Matrix {
  return Matrix.symmetric(
    correlations.rows,
    (i, j) => correlations.get(i, j) * volatilities[i] * volatilities[j],
  );
}

/** `correlations` with the variances of `sent`. An entry whose correlation has not changed comes back bit for bit. */
export function covarianceLike(sent: Matrix, correlations: Matrix): Matrix {
  const volatilities = vector(sent.rows, (i) => Math.sqrt(sent.get(i, i)));
  return Matrix.symmetric(sent.rows, (i, j) => {
    const [old, scale, correlation] = [
      sent.get(i, j),
      volatilities[i] * volatilities[j],
      correlations.get(i, j),
    ];
    const isKept =
      i === j || (old === sent.get(j, i) && Math.abs(old / scale - correlation) <= 2 * Number.EPSILON);
    return isKept ? old : correlation * scale;
  });
}
