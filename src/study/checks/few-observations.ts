import { message, messageIf } from '../../messages/message.ts';
import { FEW_PERIODS, type Check } from './check.ts';

/** From two returns every correlation is ±1 without any error, so that Ledoit and Wolf see nothing to shrink. */
const FEWEST_TO_SHRINK = 3;

export const fewObservations: Check = {
  estimate({ deviations, shrinkage }, { sample, sharedCount }) {
    const [periods, count] = [sample.returns.columns, deviations.filter((each) => each > 0).length];
    if (periods > count || (shrinkage && periods >= FEWEST_TO_SHRINK)) return [];
    const canShrink = shrinkage === undefined && sharedCount >= FEWEST_TO_SHRINK;
    const kind = periods < FEW_PERIODS ? 'few-observations/handful' : 'few-observations';
    return [message(kind, { periods, count, canShrink })];
  },
  period({ part: { positions }, isSearch }) {
    const periods = positions.length;
    return messageIf(!isSearch && periods < FEW_PERIODS, 'few-observations/period', { periods });
  },
};
