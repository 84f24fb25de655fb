/** The one list of estimators. All but `sample` need a history without gaps. */
import { pearson, type Estimate } from './estimation.ts';
import { ewma } from './ewma.ts';
import type { History } from './history.ts';
import { ledoitWolf } from './ledoit-wolf.ts';
import { kendall, spearman } from './ranks.ts';
import { withoutRounding } from './steady.ts';

export interface Estimator {
  readonly name: 'sample' | 'ewma' | 'ledoitWolf' | 'spearman' | 'kendall';
  readonly decay: number;
}

/** By default with the sample estimator. */
export function estimateFrom(history: History, estimator?: Estimator): Estimate {
  const { returns, carried } = withoutRounding(history);
  if (!estimator || estimator.name === 'sample') return pearson(returns, carried);
  if (estimator.name === 'ewma') return ewma(returns, estimator.decay);
  return { ledoitWolf, spearman, kendall }[estimator.name](returns);
}
