import { factorBetween, SAME_FREQUENCY } from '../../engine/history/calendar.ts';
import { frequencyOfPart, hasInnerGaps } from '../../engine/history/history.ts';
import { message } from '../../messages/message.ts';
import type { Check } from './check.ts';

/** A number of periods that is further than this factor from what the dates tell is taken for a slip. */
const MISMATCH = 1.5;

export const frequencyMismatch: Check = {
  stretch({ whole, part, periodsPerYear: taken, isAnnual }) {
    const told = isAnnual && taken && frequencyOfPart(whole, part);
    if (!told) return [];
    const factor = factorBetween(told, taken);
    // Stocks beside a coin stand still on its dates, and so have as many periods as it has.
    const isOff = factor > MISMATCH || (factor > SAME_FREQUENCY && hasInnerGaps(part));
    return isOff ? [message('frequency-mismatch', { taken, told })] : [];
  },
};
