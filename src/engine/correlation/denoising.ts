/**
 * Eigenvalue clipping (Laloux, Cizeau, Bouchaud and Potters 1999): eigenvalues that pure noise could have produced are
 * replaced by their mean, which keeps the trace. Needs a valid matrix. Tested against a published example and the
 * closed form for two sectors.
 */
import { compose, eigen } from '../linalg/kernels.ts';
import type { Matrix } from '../linalg/matrix.ts';
import { clamp, sum } from '../linalg/vector.ts';
import { splitCovariance } from './covariance.ts';
import { splitAt } from './spectrum.ts';

/** `aspectRatio` is the number of assets over the number of observations. */
export function clipEigenvalues(valid: Matrix, aspectRatio: number): Matrix {
  const system = eigen(valid);
  const { values, vectors } = system;
  // The Marchenko-Pastur edge, for the variance that the largest eigenvalue leaves unexplained.
  const edge = (1 - values[values.length - 1] / values.length) * (1 + Math.sqrt(aspectRatio)) ** 2;
  const noise = splitAt(system, edge).below.values;
  if (noise.length < 2) return valid;
  const clipped = values.slice().fill(sum(noise) / noise.length, 0, noise.length);
  const covariance = compose(
    clipped.map((value) => Math.max(0, value)),
    vectors,
  );
  return splitCovariance(covariance).correlations.map((value) => clamp(value, -1, 1));
}
