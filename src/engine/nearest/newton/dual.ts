/**
 * The dual of the nearest-matrix problem: an unconstrained, convex, once differentiable function of multipliers Y.
 *
 * With fixed entries alone it is Qi and Sun's (2006): θ(Y) = ½‖(G + Y)₊‖² - ⟨Y, G⟩. Weights and limits fit the same
 * form. Split each free entry's weight h² into a share c common to all, which stays with the matrix X, and the rest,
 * which goes to a copy z of the entry that obeys the limits; Y ties the two together. Then z = clip(g - e·y), with
 * the compliance e = 1/(h²/c - 1), and the gradient is X - z. A fixed entry is one with no compliance.
 */
import type { Matrix } from '../../linalg/matrix.ts';
import { clamp, dot, norm, vector } from '../../linalg/vector.ts';
import { roundingIn } from '../../tolerances.ts';
import { blameFrom } from '../certificate.ts';
import { reduceToFace, type Face, type FixedBlock } from '../fixed-blocks.ts';
import type { NearestProblem } from '../problem.ts';
import { EntryList } from './entry-list.ts';
import { derivativeOf, project, type Derivative } from './projection.ts';
import type { DualFunction, DualPoint } from './semismooth-newton.ts';

function compliances({ fixed, weights }: NearestProblem, entries: EntryList): Float64Array {
  const freeWeights = vector(entries.length, (at) => {
    const [i, j] = [entries.rows[at], entries.columns[at]];
    return i === j || fixed.has(i, j) ? Infinity : (weights?.get(i, j) ?? 1);
  });
  const lightest = freeWeights.reduce((least, weight) => Math.min(least, weight), Number.MAX_VALUE);
  return freeWeights.map((weight) => 1 / (2 * (weight / lightest) ** 2 - 1));
}

export class Dual implements DualFunction {
  readonly entries: EntryList;
  /** G: the wanted matrix less floor·I. */
  readonly shifted: Matrix;
  readonly face?: Face;
  private readonly problem: NearestProblem;
  private readonly compliance: Float64Array;

  constructor(problem: NearestProblem, blocks: FixedBlock[]) {
    const { wanted, fixed, weights, limits } = problem;
    const n = wanted.rows;
    this.problem = problem;
    ({ shifted: this.shifted, face: this.face } = reduceToFace(problem, blocks));
    this.entries =
      weights || limits
        ? new EntryList(n, (n * (n - 1)) / 2, () => true)
        : new EntryList(n, fixed.size, (i, j) => fixed.has(i, j));
    this.compliance = compliances(problem, this.entries);
  }

  derivativeAt({ projection }: DualPoint): Derivative {
    return derivativeOf(projection, this.entries);
  }

  at(start: Float64Array): DualPoint {
    const { entries, shifted, compliance } = this;
    const { limits } = this.problem;
    const projection = project(entries.addTo(shifted.clone(), start), shifted.trace(), this.face);
    const multipliers = start.slice();
    for (let i = 0; i < shifted.rows; i++) multipliers[i] += projection.shift;
    const gradient = new Float64Array(entries.length);
    const curvature = new Float64Array(entries.length);
    let value = dot(projection.above.values, projection.above.values) / 2;
    let magnitude = value + norm(projection.above.values) * norm(multipliers);

    for (let at = 0; at < entries.length; at++) {
      const [i, j, scale] = [entries.rows[at], entries.columns[at], entries.scaleOf(at)];
      const wanted = shifted.get(i, j);
      let copy = wanted;
      if (compliance[at] > 0) {
        const unlimited = wanted - (compliance[at] * multipliers[at]) / scale;
        copy = limits ? clamp(unlimited, limits.lower.get(i, j), limits.upper.get(i, j)) : unlimited;
        if (copy === unlimited) curvature[at] = compliance[at];
        const cost = (scale * (copy - wanted)) ** 2 / (2 * compliance[at]);
        value -= cost;
        magnitude += cost;
      }
      value -= multipliers[at] * scale * copy;
      gradient[at] = scale * (projection.matrix.get(i, j) - copy);
    }
    const noise = roundingIn(magnitude, shifted.rows);
    return { multipliers, projection, value, noise, gradient, residual: norm(gradient), curvature };
  }

  proofOfInfeasibility({ projection, multipliers }: DualPoint): Float64Array | undefined {
    const { shifted, problem, entries } = this;
    return blameFrom(problem, shifted, projection.matrix, entries.addTo(shifted.clone(), multipliers));
  }
}
