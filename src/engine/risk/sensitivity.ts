/** Steiner's (2021) sweep: a portfolio's risk along the straight line between two valid matrices. */
import { averageCorrelation } from '../correlation/entries.ts';
import type { Matrix } from '../linalg/matrix.ts';
import { indices, vector } from '../linalg/vector.ts';
import { shrink } from '../stress/shrinkage.ts';
import type { Measure } from './measure.ts';
import { exposuresOf, riskOf, type Risk } from './portfolio.ts';
import { riskParityWeights } from './risk-parity.ts';
import { messageIf, type Message } from '../../messages/message.ts';

/** Null where the portfolio does not exist. */
export type Holding = { readonly weights: Float64Array; readonly risk: Risk } | null;

export interface SweepRequest {
  readonly baseline: Matrix;
  readonly from: Matrix;
  readonly to: Matrix;
  readonly group: readonly number[];
  readonly points: number;
  readonly volatilities: Float64Array;
  readonly weights: Float64Array | 'riskParity';
  readonly measure: Measure;
}

export interface Sweep {
  readonly baseline: Holding;
  readonly points: readonly {
    readonly factor: number;
    readonly average: number;
    readonly holding: Holding;
  }[];
  readonly notices: readonly Message[];
}

/** Each solve starts from the last. An asset without volatility can contribute nothing, and gets no weight. */
function riskParityChooser(volatilities: Float64Array): (correlations: Matrix) => Float64Array | null {
  const risky = indices(volatilities.length).filter((i) => volatilities[i] > 0);
  const riskyVolatilities = vector(risky.length, (a) => volatilities[risky[a]]);
  let last: Float64Array | null = null;
  return (correlations) => {
    if (risky.length === 0) return null;
    const block = risky.length === correlations.rows ? correlations : correlations.select(risky);
    last = riskParityWeights(block, riskyVolatilities, last ?? undefined);
    const weights = new Float64Array(volatilities.length);
    last?.forEach((weight, a) => (weights[risky[a]] = weight));
    return last && weights;
  };
}

export function sweep({
  baseline,
  from,
  to,
  group,
  points,
  volatilities,
  weights,
  measure,
}: SweepRequest): Sweep {
  const weightsFor = weights === 'riskParity' ? riskParityChooser(volatilities) : (): Float64Array => weights;
  const holdingAt = (correlations: Matrix): Holding => {
    const chosen = weightsFor(correlations);
    return (
      chosen && { weights: chosen, risk: riskOf(correlations, exposuresOf(chosen, volatilities), measure) }
    );
  };
  const today = holdingAt(baseline);
  const path = indices(points).map((point) => {
    const factor = point / (points - 1);
    const matrix = shrink(from, to, factor);
    return { factor, average: averageCorrelation(matrix, group), holding: holdingAt(matrix) };
  });

  const factors = path.filter(({ holding }) => !holding).map(({ factor }) => factor);
  const riskless = indices(volatilities.length).filter((i) => volatilities[i] === 0);
  const notices = [
    ...messageIf(!today || factors.length > 0, 'no-risk-parity', { isToday: !today, factors }),
    ...messageIf(weights === 'riskParity' && riskless.length > 0, 'riskless-left-out', { assets: riskless }),
  ];
  return { baseline: today, points: path, notices };
}
