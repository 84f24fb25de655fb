/** `backtest`: how often today's positions would have lost more than a value at risk estimated the request's way. */
import { DEFAULT_DECAY } from '../../../schemas/market.ts';
import { SHORTEST_WINDOW } from '../../../schemas/risk.ts';
import type { Backtest } from '../../../schemas/study.ts';
import { bookProfits } from '../../engine/history/profits.ts';
import { vector } from '../../engine/linalg/vector.ts';
import { christoffersen, deviationsThroughTime, kupiec, zoneOf } from '../../engine/risk/backtest.ts';
import { measureOf } from '../../engine/risk/measure.ts';
import { message, Refusal, type Message } from '../../messages/message.ts';
import type { Portfolio } from '../book/portfolio.ts';
import type { Past } from '../market/past.ts';

/** Too many exceptions are a caution below this p-value. */
const REJECTED = 0.01;

/** The tails that a cure tries. Below 4 the quantiles at the usual levels shrink again. */
const FREEDOMS = [10, 6, 5, 4];

interface Model {
  readonly freedom?: number;
  readonly ewma: boolean;
}

export function runBacktest(
  { weights, assumptions }: Portfolio,
  { sampled: { whole, asked } }: Past,
  window: number,
): { backtest: Backtest; notices: Message[] } {
  const { confidenceLevel, portfolioValue, degreesOfFreedom } = assumptions;
  const own = bookProfits(whole, weights);
  const profits = own.profits.map((profit) => portfolioValue * profit);
  const periods = profits.length - window;
  if (periods < 1) {
    const half = profits.length >> 1;
    const facts = { periods: profits.length, window, shorter: half >= SHORTEST_WINDOW ? half : undefined };
    throw Refusal.of('invalid-request/backtest', facts, { path: ['backtest', 'window'] });
  }
  const rate = 1 - confidenceLevel;
  const expected = rate * periods;

  const tryModel = ({ freedom, ewma }: Model): Trial => {
    const overOnePeriod = { horizonDays: 1, daysPerYear: 1, portfolioValue: 1 };
    const quantile = measureOf({ ...overOnePeriod, confidenceLevel, degreesOfFreedom: freedom }).valueAtRisk;
    const deviations = deviationsThroughTime(
      profits,
      window,
      ewma ? (asked.decay ?? DEFAULT_DECAY) : undefined,
    );
    const valueAtRisk = vector(profits.length, (t) => (t < window ? NaN : quantile * deviations[t - window]));
    const isException = Array.from(
      profits.subarray(window),
      (profit, t) => -profit > valueAtRisk[window + t],
    );
    const exceptions = isException.filter(Boolean).length;
    const test = kupiec(exceptions, periods, rate);
    return { valueAtRisk, isException, exceptions, test };
  };
  const inUse = { freedom: degreesOfFreedom, ewma: asked.estimator === 'ewma' };
  const { valueAtRisk, isException, exceptions, test } = tryModel(inUse);
  const backtest = {
    window,
    periods,
    exceptions,
    expected,
    dates: own.dates?.slice(window).filter((_, t) => isException[t]),
    kupiec: test,
    christoffersen: christoffersen(isException),
    zone: zoneOf(isException, rate),
    series: { dates: own.dates?.slice(), profits, valueAtRisk },
  };
  if (exceptions <= expected || test.pValue >= REJECTED) return { backtest, notices: [] };

  const best = (models: Model[]): Model[] =>
    models
      .map((model) => ({ model, pValue: tryModel(model).test.pValue }))
      .filter(({ pValue }) => pValue >= REJECTED)
      .sort((a, b) => b.pValue - a.pValue)
      .slice(0, 1)
      .map(({ model }) => model);
  const withTails = (ewma: boolean): Model[] => best(FREEDOMS.map((freedom) => ({ freedom, ewma })));
  const byOneChange = [...withTails(inUse.ewma), ...best([{ ...inUse, ewma: true }])];
  const passing = (byOneChange.length > 0 ? byOneChange : withTails(true)).map(({ freedom, ewma }) => ({
    freedom: freedom === inUse.freedom ? undefined : freedom,
    ewma: ewma !== inUse.ewma,
  }));
  return { backtest, notices: [message('backtest-rejected', { exceptions, periods, expected, passing })] };
}

interface Trial {
  readonly valueAtRisk: Float64Array;
  readonly isException: boolean[];
  readonly exceptions: number;
  readonly test: Backtest['kupiec'];
}
