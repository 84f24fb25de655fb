import { hasInnerGaps } from '../../engine/history/history.ts';
import { message } from '../../messages/message.ts';
import { FEW_PERIODS, type Check } from './check.ts';

export const missingValues: Check = {
  estimate({ thinnest }, { sample, sharedCount, watched }) {
    if (!watched.some((asset) => sample.returns.row(asset).includes(NaN))) return [];
    const facts = {
      periods: sample.returns.columns,
      pairs: thinnest ? [thinnest.pair] : [],
      fewest: thinnest?.periods,
      hasInnerGaps: hasInnerGaps(sample),
      sharedCount,
    };
    return [
      message(thinnest && thinnest.periods < FEW_PERIODS ? 'missing-values/thin' : 'missing-values', facts),
    ];
  },
};
