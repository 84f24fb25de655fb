/**
 * The dual of the nearest-matrix problem: an unconstrained, convex, once differentiable function of multipliers Y.
 *
 * With fixed entries alone it is Qi and Sun's (2006): θ(Y) = ½‖(G + Y)₊‖² - ⟨Y, G⟩. Weights and limits fit the same
 * form. Split each free entry's weight h² into a share c common to all, which stays with the matrix X, and the rest,
 * which goes to a copy z of the entry that obeys the limits; Y ties the two together. Then z = clip(g - e·y), with
 * the compliance e = 1/(h²/c - 1), and the gradient is X - z. A fixed entry is one with no compliance.
 */
import type { Eigensystem } from '../../linalg/back-end.ts';
import type { Matrix } from '../../linalg/matrix.ts';
import { clamp, dot, norm, vector } from '../../linalg/vector.ts';
import { roundingIn } from '../../tolerances.ts';
import { blameFrom } from '../../solvers/certificate.ts';
import type { FixedBlock, Reduced } from '../../solvers/fixed-blocks.ts';
import { lightestWeight, type NearestProblem } from '../../solvers/problem.ts';
import type { Search } from '../../solvers/search.ts';
import { blockRotation } from './block-rotation.ts';
import { EntryList, type Patch } from '../../solvers/entry-list.ts';
import { derivativeOf, project, type Derivative } from '../../solvers/projection.ts';
import type { DualFunction, DualPoint } from '../../solvers/semismooth-newton.ts';

/** Blocks that share no asset, the largest first. */
function disjoint(blocks: FixedBlock[]): number[][] {
  const taken = new Set<number>();
  const chosen: number[][] = [];
  for (const { assets } of blocks.toSorted((a, b) => b.assets.length - a.assets.length)) {
    if (assets.some((i) => taken.has(i))) continue;
    for (const i of assets) taken.add(i);
    chosen.push(assets);
  }
  return chosen;
}

export class Dual implements DualFunction {
  readonly entries: EntryList;
  /** c: the share of each squared weight that stays with the matrix. */
  readonly commonWeight: number;
  /** How often a derivative has been applied so far. */
  products = 0;
  /** Its `shifted` is G. */
  private readonly reduced: Reduced;
  private readonly problem: NearestProblem;
  private readonly compliance: Float64Array;
  private readonly patches: Patch[];

  constructor({ problem, blocks, reduced }: Search) {
    const { wanted, fixed, weights, limits } = problem;
    const n = wanted.rows;
    const isSplit = Boolean(weights ?? limits);
    const entries = isSplit
      ? new EntryList(n, (n * (n - 1)) / 2, () => true)
      : new EntryList(n, fixed.size, (i, j) => fixed.has(i, j));
    this.problem = problem;
    this.entries = entries;
    this.reduced = reduced;
    this.commonWeight = isSplit ? lightestWeight(problem) ** 2 / 2 : 1;
    this.compliance = vector(entries.length, (at) => {
      const [i, j] = [entries.rows[at], entries.columns[at]];
      return i === j || fixed.has(i, j) ? 0 : 1 / ((weights?.get(i, j) ?? 1) ** 2 / this.commonWeight - 1);
    });
    this.patches = disjoint(blocks).map((assets) => entries.patchOf(assets));
  }

  /** G + Y. */
  pushed(multipliers: Float64Array): Matrix {
    return this.entries.addTo(this.reduced.shifted.clone(), multipliers);
  }

  derivativeAt({ projection }: DualPoint): Derivative {
    const side = Math.min(projection.below.values.length, projection.above.values.length);
    const derivative = derivativeOf(projection, this.entries, blockRotation(this.patches, projection, side));
    const apply = (direction: Float64Array): Float64Array => {
      this.products++;
      return derivative.apply(direction);
    };
    return { ...derivative, apply };
  }

  /** `known` is the decomposition of G + Y, if the caller has it. */
  at(start: Float64Array, known?: Eigensystem): DualPoint {
    const { entries, compliance } = this;
    const { shifted, face } = this.reduced;
    const { limits } = this.problem;
    const projection = project(this.pushed(start), shifted.trace(), face, known);
    const multipliers = start.slice();
    for (let i = 0; i < shifted.rows; i++) multipliers[i] += projection.shift;
    const gradient = new Float64Array(entries.length);
    const curvature = new Float64Array(entries.length);
    let value = dot(projection.above.values, projection.above.values) / 2;
    let magnitude = value + norm(projection.above.values) * norm(multipliers);

    for (let at = 0; at < entries.length; at++) {
      const i = entries.rows[at];
      const j = entries.columns[at];
      const scale = entries.scaleOf(at);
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
    return blameFrom(this.problem, this.reduced, projection.matrix, this.pushed(multipliers));
  }
}
