/** Value at risk and expected shortfall, counted from a list of outcomes. */
import { multiply } from '../linalg/kernels.ts';
import { Matrix } from '../linalg/matrix.ts';
import { sum } from '../linalg/vector.ts';
import type { Assumptions, Measure } from './measure.ts';

/** In floating point (1 - 0.99)·500 is a little over 5. */
const COUNT_ROUNDING = 1e-9;

/** Of T periods, the k-th worst loss and the mean of the k worst, with k = ⌈(1 - level)·T⌉. */
export function simulatedRisk(
  returns: Matrix,
  weights: Float64Array,
  { confidenceLevel, portfolioValue }: Assumptions,
): Measure {
  const profits = multiply(new Matrix(1, weights.length, weights), returns).data.sort();
  const count = Math.max(1, Math.ceil((1 - confidenceLevel) * profits.length - COUNT_ROUNDING));
  return {
    valueAtRisk: -portfolioValue * profits[count - 1],
    expectedShortfall: (-portfolioValue * sum(profits.subarray(0, count))) / count,
  };
}
