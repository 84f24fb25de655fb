import { correlationsFrom } from '../correlation/entries.ts';
import type { PairSet } from '../correlation/pair-set.ts';
import { smallestEigenvalue } from '../correlation/spectrum.ts';
import type { Eigensystem } from '../linalg/back-end.ts';
import type { Matrix } from '../linalg/matrix.ts';
import { STALLED_RESIDUAL } from '../tolerances.ts';
import { Pattern } from './pattern.ts';
import { minimiseEntropy, type EntropySolution } from './solver.ts';

/** The correlations of least relative entropy from `prior` that have the `fixed` pairs of `wanted`, bit for bit. */
export function fixEntries(prior: Eigensystem, wanted: Matrix, fixed: PairSet): EntropySolution | undefined {
  const pattern = new Pattern(fixed, true);
  const solution = minimiseEntropy(prior, pattern, pattern.read(wanted));
  if (!(solution.residual <= STALLED_RESIDUAL)) return undefined;
  const matrix = correlationsFrom(wanted.rows, (i, j) =>
    (fixed.has(i, j) ? wanted : solution.matrix).get(i, j),
  );
  return smallestEigenvalue(matrix) > 0 ? { ...solution, matrix } : undefined;
}
