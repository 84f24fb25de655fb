/** Where rows of prices are missing, the move of months passes for that of a day. */
import { areCalendarDates, lastHole } from '../../engine/history/calendar.ts';
import { reachOf } from '../../engine/history/history.ts';
import { completePeriods } from '../../engine/history/series.ts';
import { message } from '../../messages/message.ts';
import { FEW_PERIODS, type Check } from './check.ts';

export const dateHoles: Check = {
  stretch({ whole, part, sample, watched, isSearch }) {
    const [start, end] = reachOf(part);
    const dates = whole.dates?.slice(Math.max(0, start - 1), end);
    if (isSearch || !whole.source || !dates || !areCalendarDates(dates)) return [];
    const at = lastHole(dates);
    if (at < 0) return [];
    const [from, to, next] = dates.slice(at);
    const isAfter = (t: number): boolean => (sample.dates?.[t] ?? '') > to;
    const canStart =
      part === sample && completePeriods(sample.returns, watched).filter(isAfter).length >= FEW_PERIODS;
    return [message('doubtful-dates/hole', { from, to, cleanFrom: canStart ? next : undefined })];
  },
};
