/** What a request will cost, known from its shape alone, before anything is computed. */
import type { MarketFields } from '../../schemas/market.ts';
import { marketTable } from '../study/market/data.ts';

export interface Demand {
  /** The field that holds the assets. */
  readonly field: string;
  readonly assets: number;
  readonly observations: number;
  /** How many matrices are decomposed or built, if nothing iterates. */
  readonly matrices: number;
  readonly isIterative: boolean;
  readonly answerNumbers: number;
  /** How to get a smaller answer. */
  readonly shrinkBy: string;
}

export type Effort = Partial<Omit<Demand, 'field' | 'assets' | 'observations'>>;

/** By default: a few decompositions, and one matrix in the answer. */
export function demandOf(field: string, assets: number, observations: number, effort: Effort = {}): Demand {
  const {
    matrices = 3,
    isIterative = false,
    answerNumbers = assets ** 2,
    shrinkBy = 'Send fewer assets.',
  } = effort;
  return { field, assets, observations, matrices, isIterative, answerNumbers, shrinkBy };
}

export function marketDemand(
  request: MarketFields & { includeCovariance?: boolean },
  effortFor?: (assets: number, observations: number) => Effort,
): Demand {
  const { form, table } = marketTable(request);
  const observations = form === 'assetsReturns' || form === 'assetsPrices' ? table.columns : 0;
  const demand = demandOf(form, table.rows, observations, effortFor?.(table.rows, observations));
  return {
    ...demand,
    // Kendall's counts over time do not go through BLAS.
    matrices: demand.matrices + (request.estimator === 'kendall' ? observations / 5 : 0),
    // Where there are nulls, unknown pairs may have to be completed.
    isIterative: demand.isIterative || request.repair || table.data.includes(NaN),
    answerNumbers: demand.answerNumbers + (request.includeCovariance ? table.rows ** 2 : 0),
  };
}
