import { frequencyOfPart } from '../../engine/history/history.ts';
import { messageIf } from '../../messages/message.ts';
import type { Check } from './check.ts';

export const frequencyAssumed: Check = {
  stretch({ whole, asked, periodsPerYear, isAnnual }) {
    if (!isAnnual || !periodsPerYear || asked.periodsPerYear || asked.frequency) return [];
    return messageIf(!!frequencyOfPart(whole, whole), 'frequency-assumed', { periodsPerYear });
  },
};
