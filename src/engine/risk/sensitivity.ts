/** Steiner's (2021) sweep: a portfolio's risk along the straight line between two valid matrices. */
import { averageCorrelation } from '../correlation/entries.ts';
import type { Matrix } from '../linalg/matrix.ts';
import { indices, vector } from '../linalg/vector.ts';
import { figure, listOf, type Notice } from '../notices.ts';
import { shrink } from '../stress/shrinkage.ts';
import type { Measure } from './measure.ts';
import { exposuresOf, riskOf, type Risk } from './portfolio.ts';
import { riskParityWeights } from './risk-parity.ts';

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
  readonly notices: readonly Notice[];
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

  const notices: Notice[] = [];
  const gaps = path
    .filter(({ holding }) => !holding)
    .map(({ factor }) => `shrinkageFactor ${figure(factor)}`);
  if (!today) gaps.unshift('the baseline');
  if (gaps.length > 0) {
    const wording = (): string =>
      `There is no risk parity portfolio at ${listOf(gaps, String)}: some long-only mix of the assets has no risk at ` +
      'all there, so there is none to share equally. Those figures are null.';
    notices.push({ code: 'no-risk-parity', wording });
  }
  const riskless = indices(volatilities.length).filter((i) => volatilities[i] === 0);
  if (weights === 'riskParity' && riskless.length > 0) {
    const wording: Notice['wording'] = (label) =>
      `The volatility of ${listOf(riskless, label)} is 0, so the risk parity portfolio holds none.`;
    notices.push({ code: 'riskless-left-out', wording });
  }
  return { baseline: today, points: path, notices };
}
