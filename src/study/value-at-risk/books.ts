/** The portfolio and its desks under one matrix and one set of volatilities. */
import type { DeskRisk, WholeRisk } from '../../../schemas/study.ts';
import type { Matrix } from '../../engine/linalg/matrix.ts';
import { sum } from '../../engine/linalg/vector.ts';
import { exposuresOf, riskOf, riskOfParts } from '../../engine/risk/portfolio.ts';
import type { Message } from '../../messages/message.ts';
import type { Portfolio } from '../book/portfolio.ts';
import { relativeTo, type Benchmark } from './benchmark.ts';
import { applyShocks, type Shocks } from './shocks.ts';

/** What every risk is set against. */
export interface Yardsticks {
  readonly shocks?: Shocks;
  readonly benchmark?: Benchmark;
  readonly limit?: number;
}

export interface Risks {
  readonly whole: WholeRisk;
  readonly desks: DeskRisk[];
}

/** The weights of the whole, and then of each desk. */
export function booksOf({ weights, desks = [] }: Portfolio): Float64Array[] {
  return [weights, ...desks.map(({ assetsWeights }) => assetsWeights)];
}

export function risksOf(portfolio: Portfolio, matrix: Matrix, volatilities: Float64Array): Risks {
  const { measure } = portfolio;
  const [whole, ...parts] = booksOf(portfolio).map((weights) => exposuresOf(weights, volatilities));
  return { whole: riskOf(matrix, whole, measure), desks: riskOfParts(matrix, whole, parts, measure) };
}

export function measureBooks(
  portfolio: Portfolio,
  matrix: Matrix,
  volatilities: Float64Array,
  { shocks, benchmark, limit }: Yardsticks,
): Risks & { notices: Message[] } {
  const { whole, desks } = risksOf(portfolio, matrix, volatilities);
  const shocked =
    shocks && applyShocks(shocks, booksOf(portfolio), matrix, volatilities, portfolio.assumptions);
  const byGroup = [...portfolio.market.assets.groups].map(
    ([name, members]) => [name, sum(members.map((i) => whole.valueAtRiskContributions[i]))] as const,
  );
  return {
    whole: Object.assign(whole, {
      groupContributions: byGroup.length > 0 ? Object.fromEntries(byGroup) : undefined,
      relative: benchmark && relativeTo(benchmark, portfolio.weights, matrix, volatilities),
      limitUsed: limit && whole.valueAtRisk / limit,
      shock: shocked?.results[0],
    }),
    desks: desks.map((risk, at) => Object.assign(risk, { shock: shocked?.results[at + 1] })),
    notices: shocked?.notices ?? [],
  };
}
