/** The third step: correlations and volatilities from the sample, and what their reader should know of the data. */
import { DEFAULT_DECAY, type MarketFields } from '../../../schemas/market.ts';
import type { EstimateReport } from '../../../schemas/results.ts';
import type { BookFields } from '../../../schemas/book.ts';
import { zeroVariance } from '../../engine/correlation/covariance.ts';
import type { Estimate } from '../../engine/history/estimation.ts';
import { factorBetween, SAME_FREQUENCY } from '../../engine/history/calendar.ts';
import { estimateFrom } from '../../engine/history/estimators.ts';
import { hasInnerGaps, type History } from '../../engine/history/history.ts';
import { indices } from '../../engine/linalg/vector.ts';
import { listOf, pairLabel, type Notice } from '../../engine/notices.ts';
import { Refusal, type Message } from '../../messages/message.ts';
import type { Assets } from './assets.ts';
import type { HistoryField } from './history.ts';
import { FEWEST_RETURNS, sampleFrequency, type SampledHistory } from './sample.ts';

/** A correlation from fewer shared periods than this is mostly noise. */
export const FEW_PERIODS = 10;

/** A `periodsPerYear` that is further than this factor from what the dates tell is taken for a slip. */
const FREQUENCY_MISMATCH = 1.5;

/** From two returns every correlation is ±1 without any error, so that Ledoit and Wolf see nothing to shrink. */
const FEWEST_TO_SHRINK = 3;

export function describeSample({ returns, dates }: History): Omit<EstimateReport, 'estimator'> {
  return { observations: returns.columns, from: dates?.[0], to: dates?.at(-1) };
}

function holds({ assetsWeights, portfolios }: BookFields, asset: number): boolean {
  const books = portfolios?.map((portfolio) => portfolio.assetsWeights) ?? [assetsWeights];
  return books.some((weights) => weights?.[asset] !== 0);
}

/** A price file often has assets that were not yet listed in the sample. One that the book does not hold adds no risk. */
function withoutUnheld(estimate: Estimate, book: BookFields): { estimate: Estimate; notices: Message[] } {
  const { deviations, correlations } = estimate;
  const isAbsent = Array.from(deviations, (deviation, i) => Number.isNaN(deviation) && !holds(book, i));
  const absent = indices(deviations.length).filter((i) => isAbsent[i]);
  if (absent.length === 0) return { estimate, notices: [] };
  const wording: Notice['wording'] = (label) =>
    `The sample has too few returns of ${listOf(absent, label)}, which the book does not hold, so the volatilities and correlations there were set to 0.`;
  return {
    estimate: {
      ...estimate,
      deviations: deviations.map((deviation, i) => (isAbsent[i] ? 0 : deviation)),
      correlations: correlations.map((value, i, j) => (isAbsent[i] || isAbsent[j] ? Number(i === j) : value)),
    },
    notices: [{ code: 'no-returns', wording }],
  };
}

function requireReturns(
  { deviations }: Estimate,
  history: SampledHistory,
  field: HistoryField,
  assets: Assets,
): void {
  const absent = indices(assets.count).filter((i) => Number.isNaN(deviations[i]));
  if (absent.length === 0) return;
  const { carried, dates } = history.whole;
  const present = indices(carried.columns).filter((t) => !Number.isNaN(carried.get(absent[0], t)));
  const opening = `The series of ${listOf(absent, assets.label)} ${absent.length > 1 ? 'have' : 'has'} fewer than 2 returns`;
  if (present.length < FEWEST_RETURNS)
    throw Refusal.at(
      [field, absent[0]],
      `${opening}, and so no volatility. Leave out what has none, or send a longer history.`,
    );
  const [first, last] = [present[0], present[present.length - 1]].map((t) => dates?.[t] ?? `period ${t + 1}`);
  throw Refusal.at(
    ['sample'],
    `${opening} in this sample. Those of ${assets.label(absent[0])} run from ${first} to ${last}: widen the sample, or leave out what has none.`,
  );
}

function missingValues({ thinnest }: Estimate, history: SampledHistory, periodsPerYear?: number): Message[] {
  const { returns } = history.sample;
  if (!returns.data.includes(NaN)) return [];
  const wording: Notice['wording'] = (label) => {
    const sentences = [
      'The history has gaps, so each pair uses the periods that it shares' +
        (thinnest
          ? `: as few as ${thinnest.periods} of ${returns.columns}, for ${pairLabel(label, thinnest.pair)}` +
            `${thinnest.periods < FEW_PERIODS ? ', which is too few to rely on' : ''}.`
          : '.'),
    ];
    if (hasInnerGaps(history.sample)) {
      sentences.push('A move across a gap counts in the volatility, but not in the correlations.');
      const frequency = sampleFrequency(history);
      if (frequency && periodsPerYear && factorBetween(frequency, periodsPerYear) > SAME_FREQUENCY)
        sentences.push(
          `Every date counts as a period for every asset, so periodsPerYear should be ${frequency}.`,
        );
    }
    if (history.sharedCount >= FEWEST_RETURNS)
      sentences.push(`Set missing to "complete" to use the same ${history.sharedCount} periods for all.`);
    return sentences.join(' ');
  };
  return [{ code: 'missing-values', wording }];
}

function fewObservations(
  { deviations, shrinkage }: Estimate,
  { sample, sharedCount }: SampledHistory,
): Message[] {
  const [periods, moving] = [sample.returns.columns, deviations.filter((deviation) => deviation > 0).length];
  if (periods > moving || (shrinkage && periods >= FEWEST_TO_SHRINK)) return [];
  const canShrink = shrinkage === undefined && sharedCount >= FEWEST_TO_SHRINK;
  const wording = (): string =>
    `With ${periods} returns for ${moving} assets the estimate is singular or nearly so, and leaves correlations little room to move. ` +
    (canShrink ? 'With estimator: "ledoitWolf" it has room. ' : '') +
    'If you sent one row per date, send one list per asset instead.';
  return [{ code: 'few-observations', wording }];
}

export function frequencyMismatch(history: SampledHistory, periodsPerYear?: number): Message[] {
  const frequency = periodsPerYear && sampleFrequency(history);
  if (!frequency || factorBetween(frequency, periodsPerYear) <= FREQUENCY_MISMATCH) return [];
  const wording = (): string =>
    `periodsPerYear is ${periodsPerYear}, but by their dates the returns used come ${frequency} a year, so the volatilities are ` +
    `${Number(Math.sqrt(periodsPerYear / frequency).toPrecision(3))} times what they should be. Set periodsPerYear to ${frequency}.`;
  return [{ code: 'frequency-mismatch', wording }];
}

export function readEstimate(
  request: MarketFields & BookFields,
  field: HistoryField,
  history: SampledHistory,
  assets: Assets,
): Estimate & { report: EstimateReport; notices: Message[] } {
  const { estimator: name = 'sample', decay = DEFAULT_DECAY } = request;
  const found = estimateFrom(history.sample, { name, decay });
  const { estimate, notices } = withoutUnheld(found, request);
  requireReturns(estimate, history, field, assets);
  const periodsPerYear = request.assetsVolatilities ? undefined : request.periodsPerYear;
  return {
    ...estimate,
    report: { estimator: name, ...describeSample(history.sample), shrinkage: estimate.shrinkage },
    notices: [
      ...missingValues(estimate, history, periodsPerYear),
      ...notices,
      ...zeroVariance(found.deviations),
      ...fewObservations(estimate, history),
      ...frequencyMismatch(history, periodsPerYear),
    ],
  };
}

/** Why an estimate is not a valid matrix, with the way around that if there is one. */
export function whyInvalid({ estimator }: EstimateReport, { sharedCount }: SampledHistory): string {
  if (estimator !== 'sample')
    return 'Rank correlations are converted pair by pair, and the results disagree.';
  const cure = sharedCount >= FEWEST_RETURNS ? '; missing: "complete" avoids that' : '';
  return `Each pair was estimated over its own periods, and the estimates disagree${cure}.`;
}
