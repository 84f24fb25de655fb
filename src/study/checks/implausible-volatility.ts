/** Volatilities that only a mistaken unit would give. */
import { median } from 'd3-array';
import { changesOf } from '../../../schemas/market.ts';
import { messageIf } from '../../messages/message.ts';
import type { Check } from './check.ts';

/** A year's volatility: of the most volatile asset, and of the median one. */
const PLAUSIBLE = { least: 0.03, most: 3 };

export const implausibleVolatility: Check = {
  estimate({ deviations }, { whole, watched, periodsPerYear, asked }) {
    if (whole.source || asked.assetsVolatilities || !periodsPerYear) return [];
    const relative = watched.filter((i) => changesOf(asked, i) !== 'absolute' && deviations[i] > 0);
    const volatility = (median(relative, (i) => deviations[i]) ?? 0) * Math.sqrt(periodsPerYear);
    return messageIf(volatility > PLAUSIBLE.most, 'implausible-volatility/returns', {
      volatility,
      fitsPercent: volatility / 100 <= PLAUSIBLE.most,
    });
  },
  risk({ asked, watched, volatilities }) {
    if (!asked.assetsCovarianceMatrix || asked.covariancePeriodsPerYear || asked.assetsVolatilities)
      return [];
    const volatility = Math.max(...watched.map((i) => volatilities?.[i] ?? 0));
    return messageIf(volatility > 0 && volatility < PLAUSIBLE.least, 'implausible-volatility', {
      volatility,
    });
  },
};
