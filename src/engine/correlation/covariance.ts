import { Matrix } from '../linalg/matrix.ts';
import { clamp, indices, vector } from '../linalg/vector.ts';
import { messageIf, Refusal, type Message } from '../../messages/message.ts';

/** Keeps a senseless ratio finite, so that it can be reported. */
const LARGEST_RATIO = 1e50;

export interface SplitCovariance {
  /** Not yet inspected: as asymmetric, or as far out of range, as the covariances were. */
  readonly correlations: Matrix;
  readonly volatilities: Float64Array;
  readonly notices: readonly Message[];
}

/** An asset without variance, such as cash, is taken as uncorrelated with the rest. Other unknown pairs stay NaN. */
export function splitCovariance(covariance: Matrix): SplitCovariance {
  const assets = indices(covariance.rows);
  for (const i of assets) {
    const variance = covariance.get(i, i);
    if (variance > 0) continue;
    if (assets.every((j) => !covariance.get(i, j) && !covariance.get(j, i))) continue;
    throw Refusal.of(
      'invalid-matrix/variance',
      { assets: [i], variance },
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
  const riskless = assets.filter((i) => volatilities[i] === 0);
  return {
    correlations,
    volatilities,
    notices: messageIf(riskless.length > 0, 'zero-variance', { assets: riskless }),
  };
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
