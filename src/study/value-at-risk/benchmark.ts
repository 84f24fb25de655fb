/** `benchmark`: the book's risk beside that of a reference portfolio of the same net size. */
import type { WholeRisk } from '../../../schemas/study.ts';
import type { Matrix } from '../../engine/linalg/matrix.ts';
import { addScaled, sum } from '../../engine/linalg/vector.ts';
import { exposuresOf, volatilityOf } from '../../engine/risk/portfolio.ts';
import { messageIf, Refusal, type Message } from '../../messages/message.ts';
import type { Portfolio } from '../book/portfolio.ts';

/** Of the gross. Below this, a book is about market neutral. */
const SMALL_NET = 0.1;

/** Of the sum of the weights' sizes. */
const NO_SUM = 1e-9;

export interface Benchmark {
  /** Scaled to the book's net. */
  readonly weights: Float64Array;
  readonly notices: Message[];
}

export function readBenchmark(
  given: Float64Array,
  { market, weights, summary, holdsCurrencies = false }: Portfolio,
): Benchmark {
  market.assets.requireCount(given.length, ['benchmark']);
  const total = sum(given);
  if (Math.abs(total) <= NO_SUM * sum(given.map(Math.abs)))
    throw Refusal.at(
      ['benchmark'],
      "Sums to 0, so it cannot be scaled to the book's net. Send weights that sum to 1.",
    );
  const { net, gross } = summary ?? { net: sum(weights), gross: sum(weights.map(Math.abs)) };
  return {
    weights: given.map((weight) => (weight / total) * net),
    notices: [
      ...messageIf(Math.abs(net) < SMALL_NET * gross, 'benchmark-small', { netShare: Math.abs(net) / gross }),
      ...messageIf(holdsCurrencies, 'benchmark-without-currencies', {}),
    ],
  };
}

export function relativeTo(
  benchmark: Benchmark,
  weights: Float64Array,
  matrix: Matrix,
  volatilities: Float64Array,
): WholeRisk['relative'] {
  const [own, reference, trackingError] = [
    weights,
    benchmark.weights,
    addScaled(weights, -1, benchmark.weights),
  ].map((each) => volatilityOf(matrix, exposuresOf(each, volatilities)).volatility);
  return { trackingError, valueAtRiskRatio: reference > 0 ? own / reference : null };
}
