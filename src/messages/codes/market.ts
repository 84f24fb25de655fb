/** What is said of how a history was read, and why one is refused. */
import { note, pointerTo, refusal, type Cure, type Path } from '../definition.ts';
import { counted, figure } from '../phrases.ts';
import { CHECKS, sharedDates } from './checks.ts';

type Assets = readonly number[];

const WHOLE_HISTORY: Cure = { label: 'Use the whole history', set: { '/sample': undefined } };

const when = (date: string | number): string => (typeof date === 'string' ? date : `period ${date}`);
const have = (assets: Assets): string => (assets.length > 1 ? 'have' : 'has');

export const MARKET = {
  ...CHECKS,

  /** Each fact is the name of a field, or such a name with a value. */
  'unused-field': note<{ field: string; beside?: string; without?: string; meant?: string }>({
    meaning: 'A field has no effect on this request.',
    says({ field, beside, without, meant }) {
      const where = beside ? `beside ${beside}` : without ? `without ${without}` : 'here';
      return `${field} has no effect ${where}.${meant ? ` You probably meant ${meant}.` : ''}`;
    },
  }),
  'incomplete-periods-dropped': note<{ used: number; periods: number; span?: number }>({
    meaning: 'Only the dates that all assets share were used.',
    says: ({ used, periods, span }) =>
      span === undefined
        ? `Only the ${figure(used)} of ${figure(periods)} periods in which every asset has a return were used.`
        : `Returns were taken between the dates on which every asset has a price, which gives ${figure(used)} in place of ${figure(periods)}.` +
          (span > 1
            ? ` On average each spans ${figure(span, 3)} periods, and a year counts these longer ones.`
            : ''),
  }),
  'short-sample': note<{ last: number; found: number }>({
    meaning: 'There are fewer returns than the sample asks for.',
    says: ({ last, found }) =>
      `The sample asks for the last ${figure(last)} returns, but there are only ${figure(found)}.`,
  }),
  'no-returns': note<{ assets: Assets }>({
    meaning: 'An asset that is not held has no returns in the sample.',
    says: ({ assets }, name) =>
      `The sample has too few returns of ${name.assets(assets)}, which the book does not hold, so the volatilities and correlations there were set to 0.`,
  }),
  'windows-skipped': note<{ assets: Assets; sharedCount: number }>({
    meaning: 'Windows in which an asset is missing or constant were skipped.',
    says: ({ assets }, name) =>
      `Windows in which an asset is missing or constant were skipped, for ${name.assets(assets)}. ` +
      "A pair's latest value is that of its last usable window; a pair that has none is left empty.",
    cures: ({ sharedCount }) => [sharedDates(sharedCount)],
  }),

  'invalid-request/not-positive': refusal<{ assets: Assets; column: number; price: number }>({
    says: ({ assets, column, price }, name) =>
      `Price ${column + 1} of ${name.assets(assets)} is ${figure(price)}, but prices must be positive. ` +
      'Rates, spreads and prices that can be zero or below are measured by their differences, and weights are then units held.',
    cures: () => [{ label: 'Take differences', set: { '/changes': 'absolute' } }],
    toSend: () => 'Write null for a missing price; if these are returns, send them as assetsReturns.',
  }),
  'invalid-request/tiny-price': refusal<{ assets: Assets; column: number; price: number }>({
    says: ({ assets, column, price }, name) =>
      `Price ${column + 1} of ${name.assets(assets)} is ${price}, too small beside the others.`,
    toSend: () => 'Write null for a missing price.',
  }),
  'invalid-request/constant-series': refusal<{ assets: Assets }>({
    says: ({ assets }, name) =>
      `The series of ${name.assets(assets)} is constant: its returns never vary, so it has no correlations. ` +
      'Leave it out, or send a longer history.',
  }),
  'invalid-request/empty-series': refusal<{ assets: Assets }>({
    says: ({ assets }, name) =>
      `The series of ${name.assets(assets)} ${have(assets)} fewer than 2 returns, and so no volatility. ` +
      'Leave out what has none, or send a longer history.',
  }),
  'invalid-request/none-in-sample': refusal<{ assets: Assets; from: string | number; to: string | number }>({
    says: ({ assets, from, to }, name) =>
      `The series of ${name.assets(assets)} ${have(assets)} fewer than 2 returns in this sample. Those of ` +
      `${name.asset(assets[0])} run from ${when(from)} to ${when(to)}: widen the sample, or leave out what has none.`,
    cures: () => [WHOLE_HISTORY],
  }),
  'invalid-request/little-overlap': refusal<{ shared: number; periods: number }>({
    says: ({ shared, periods }) =>
      `All the series overlap in only ${shared} of ${counted(periods, 'period')}, and this estimate uses no others. ` +
      'Leave out the shortest series, or estimate pair by pair.',
    cures: () => [
      {
        label: 'Estimate each pair over its own dates',
        set: { '/estimator': undefined, '/missing': 'pairwise' },
      },
    ],
  }),
  'invalid-request/period-reversed': refusal<{ path: Path; from: string; to: string }>({
    says: ({ from, to }) => `The period starts in ${from}, which is after its end, ${to}.`,
    cures: ({ path, from, to }) => [
      { label: 'Swap them', set: { [`${pointerTo(path)}/from`]: to, [`${pointerTo(path)}/to`]: from } },
    ],
  }),
  'invalid-request/short-period': refusal<{
    found: number;
    fewest: number;
    dates: readonly string[];
    isSample: boolean;
  }>({
    says: ({ found, fewest, dates }) =>
      `This period holds ${found} of the returns, and at least ${fewest} are needed. They run from ${dates[0]} to ${dates.at(-1)}.`,
    cures: ({ isSample }) => [isSample && WHOLE_HISTORY],
  }),
  'invalid-request/long-window': refusal<{ window: number; periods: number }>({
    says: ({ window, periods }) =>
      `A window of ${figure(window)} is longer than the sample, which has ${counted(periods, 'return')}.`,
    cures: ({ periods }) => [{ label: 'Use half of them', set: { '/window': Math.max(2, periods >> 1) } }],
  }),
  'invalid-request/year-unknown': refusal<{ told?: number }>({
    says: ({ told }) =>
      `The volatilities cannot be made annual without the number of periods in a year${told ? `: by the dates it is ${told}` : ''}.`,
    cures: ({ told }) =>
      Object.entries(told ? { 'as the dates say': told } : { daily: 252, weekly: 52, monthly: 12 }).map(
        ([word, periods]) => ({ label: `The data are ${word}`, set: { '/periodsPerYear': periods } }),
      ),
  }),
};
