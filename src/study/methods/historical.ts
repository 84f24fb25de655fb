import { group } from 'd3-array';
import { z } from 'zod';
import { periodShape } from '../../../schemas/market.ts';
import { SHORTEST_WINDOW } from '../../../schemas/risk.ts';
import { DAY_LENGTH, daysBetween, type Period } from '../../engine/history/calendar.ts';
import { sliceHistory } from '../../engine/history/history.ts';
import type { Matrix } from '../../engine/linalg/matrix.ts';
import { complement, indices, sum } from '../../engine/linalg/vector.ts';
import {
  LEAST_COVERAGE,
  movesIn,
  pastPeriod,
  presentIn,
  withProxiedVolatilities,
} from '../../engine/stress/historical.ts';
import { message, messageIf, Refusal, type Message } from '../../messages/message.ts';
import { checkPeriod } from '../checks/index.ts';
import { requireVolatilities } from '../market/market.ts';
import { toPositions } from '../market/assets.ts';
import { periodLabel, requirePast, spanBetween, type Past } from '../market/past.ts';
import { periodRange, requirePeriodsPerYear } from '../market/sample.ts';
import { defineMethod, type Setting, type Stress, type WholePeriod } from './method.ts';

export const volatilities = z
  .enum(['today', 'then'])
  .default('today')
  .describe("Whether the volatilities stay today's, or are the period's too.");

export function usesOwnVolatilities(scenario: object): boolean {
  return 'volatilities' in scenario && scenario.volatilities === 'then';
}

/** Whether one of `assets` was listed from the first of `periods` to the last, and so lacks returns through gaps only. */
function onlyHasGaps({ history }: Past, periods: readonly number[], assets: readonly number[]): boolean {
  const hasReturn = (i: number, t: number): boolean => !Number.isNaN(history.carried.get(i, t));
  return history.source !== undefined && assets.some((i) => periods.every((t) => hasReturn(i, t)));
}

/** More of a book's gross than this, when proxied, makes a period a guess. */
export const MOST_PROXIED = 0.1;

export function shareOfGross(weights: Float64Array, assets: readonly number[]): number {
  return sum(assets.map((i) => Math.abs(weights[i]))) / sum(weights.map(Math.abs)) || 0;
}

function proxyNotices(
  past: Past,
  periods: readonly number[],
  proxied: readonly number[],
  weights?: Float64Array,
): Message[] {
  const watched = new Set(past.sampled.watched);
  const assets = proxied.filter((i) => watched.has(i));
  if (assets.length === 0)
    return messageIf(proxied.length > 0, 'assets-proxied/not-held', { assets: proxied });
  const share = weights ? shareOfGross(weights, assets) : 0;
  // Those that only miss holidays are named apart, since they have a cure.
  return [...group(assets, (i) => onlyHasGaps(past, periods, [i]))].map(([onlyGaps, some]) => {
    const facts = { assets: some, leastCoverage: LEAST_COVERAGE, onlyGaps };
    return share > MOST_PROXIED
      ? message('assets-proxied/much', { ...facts, share })
      : message('assets-proxied', facts);
  });
}

/** The scenario of some periods of the past, in ascending order. */
export function fromPeriods(
  past: Past,
  periods: readonly number[],
  ownVolatilities: boolean,
  setting: Setting,
): Stress {
  const { market, path } = setting;
  const { history } = past;
  const [first, last] = [periods[0], periods[periods.length - 1]];
  const present = presentIn(history.returns, periods);
  const proxied = complement(present, market.assets.count);
  if (present.length === 0)
    throw market.assets.refusal(path, 'invalid-request/empty-period', {
      from: periodLabel(history, first),
      to: periodLabel(history, last),
      leastCoverage: LEAST_COVERAGE,
      onlyGaps: onlyHasGaps(past, periods, proxied),
    });
  const periodsPerYear = ownVolatilities ? requirePeriodsPerYear(past.sampled) : past.sampled.periodsPerYear;
  const then = pastPeriod(market.baseline, history, periods, present);
  let period: WholePeriod | undefined;
  if (periodsPerYear && (ownVolatilities || setting.weights)) {
    const own = withProxiedVolatilities(
      then.deviations.map((each) => each * Math.sqrt(periodsPerYear)),
      requireVolatilities(market),
    );
    const span = sliceHistory(history, first, last + 1);
    period = { span, periodsPerYear, volatilities: own, moves: (): Matrix => movesIn(span, then, own) };
  }
  return {
    matrix: then.matrix,
    volatilities: ownVolatilities ? period?.volatilities : undefined,
    period,
    details: {
      ...spanBetween(history, first, last),
      observations: periods.length,
      proxied: toPositions(proxied),
    },
    notices: [
      ...proxyNotices(past, periods, proxied, setting.weights),
      ...then.notices,
      ...messageIf(!period && !!setting.weights, 'in-full-omitted', {}),
      ...checkPeriod(past.sampled, history, periods, { isAnnual: period !== undefined }),
    ],
  };
}

/** A period may reach this many days past the dates without a word: a month, and a long weekend. */
const OVERHANG_DAYS = 35;

function cutShort({ from, to }: Period, { history: { dates } }: Past): Message[] {
  if (!dates) return [];
  const [first, last] = [dates[0], dates[dates.length - 1]];
  const isFarBefore = (early: string, late: string): boolean =>
    daysBetween(early.slice(0, DAY_LENGTH), late.slice(0, DAY_LENGTH)) > OVERHANG_DAYS;
  const end = to && to + '-12-28'.slice(to.length - 4);
  const isCut = (!!from && isFarBefore(from, first)) || (!!end && isFarBefore(last, end));
  return messageIf(isCut, 'period-cut-short', { from: first, to: last });
}

export const historical = defineMethod({
  name: 'historical',
  description: 'The correlations of a past period. Assets that did not trade then are proxied.',
  options: { ...periodShape, volatilities },
  isIterative: () => true,
  looksBack: true,
  apply(options, setting) {
    const past = requirePast(setting.past, [...setting.path, 'method']);
    const [start, end] = periodRange(past.history, options, setting.path, SHORTEST_WINDOW);
    if (end - start < SHORTEST_WINDOW)
      throw Refusal.at(
        setting.path,
        `The history has ${end - start} returns, and at least ${SHORTEST_WINDOW} are needed.`,
      );
    const periods = indices(end - start).map((t) => start + t);
    const stress = fromPeriods(past, periods, usesOwnVolatilities(options), setting);
    return { ...stress, notices: [...cutShort(options, past), ...stress.notices] };
  },
});
