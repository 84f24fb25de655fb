/** A past period in full: with its own volatilities, and with what today's positions would really have lost. */
import type { InFull } from '../../../schemas/study.ts';
import { factorBetween } from '../../engine/history/calendar.ts';
import type { Matrix } from '../../engine/linalg/matrix.ts';
import { clamp } from '../../engine/linalg/vector.ts';
import { worstRuns } from '../../engine/risk/worst-loss.ts';
import { messageIf, type Message } from '../../messages/message.ts';
import type { Portfolio } from '../book/portfolio.ts';
import { spanBetween } from '../market/past.ts';
import type { WholePeriod } from '../methods/method.ts';
import { booksOf, risksOf } from './books.ts';

/** A run within this factor of the horizon needs no word. */
const NEAR_HORIZON = 1.1;

/** For the whole book, and then for each desk. */
export function measureInFull(
  portfolio: Portfolio,
  matrix: Matrix,
  { span, volatilities, moves, periodsPerYear }: WholePeriod,
): { books: InFull[]; notices: Message[] } {
  const { horizonDays, daysPerYear, portfolioValue } = portfolio.assumptions;
  const daysPerPeriod = daysPerYear / periodsPerYear;
  const periods = clamp(Math.round(horizonDays / daysPerPeriod), 1, span.returns.columns);
  const runs = worstRuns(
    moves(),
    (i) => portfolio.market.changes?.[i] ?? 'simple',
    booksOf(portfolio),
    periods,
  );
  const { whole, desks } = risksOf(portfolio, matrix, volatilities);
  const days = periods * daysPerPeriod;
  return {
    books: [whole, ...desks].map(({ valueAtRisk }, at) => ({
      valueAtRisk,
      worstLoss: portfolioValue * runs[at].loss,
      periods,
      ...spanBetween(span, runs[at].start, runs[at].start + periods - 1),
    })),
    notices: messageIf(factorBetween(days, horizonDays) > NEAR_HORIZON, 'horizon-rounded', {
      days,
      horizonDays,
    }),
  };
}
