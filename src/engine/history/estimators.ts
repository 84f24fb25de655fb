/** The one list of estimators. All but `sample` need series without gaps, and leave the others to it. */
import { withBlock } from '../correlation/entries.ts';
import type { Matrix } from '../linalg/matrix.ts';
import { indices } from '../linalg/vector.ts';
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
  const estimate = {
    ewma: (gapless: Matrix): Estimate => ewma(gapless, estimator.decay),
    ledoitWolf,
    spearman,
    kendall,
  }[estimator.name];
  const gapless = indices(returns.rows).filter((i) => !returns.row(i).includes(NaN));
  if (gapless.length === returns.rows) return estimate(returns);

  const part = estimate(returns.select(gapless, indices(returns.columns)));
  const { correlations, deviations } = pearson(returns, carried);
  gapless.forEach((asset, at) => (deviations[asset] = part.deviations[at]));
  return {
    correlations: withBlock(correlations, gapless, (a, b) => part.correlations.get(a, b)),
    deviations,
    shrinkage: part.shrinkage,
  };
}
