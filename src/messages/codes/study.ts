/** What is said of scenarios from the past, and of shocks. */
import { caution, note, refusal, type Cure, type Naming } from '../definition.ts';
import { counted, figure, listOf, percent } from '../phrases.ts';

/** The periods in which every held asset has a return. */
export interface Overlap {
  readonly periods: number;
  readonly total: number;
  readonly from?: string;
  readonly to?: string;
  /** Those that shorten it. */
  readonly assets: readonly number[];
  /** One for each of them, unless gaps are the cause. */
  readonly spans?: readonly { readonly from: string; readonly to: string }[];
}

function overlapOf({ periods, total, from, to, assets, spans }: Overlap, name: Naming): string {
  const dates = from ? `, from ${from} to ${to}` : '';
  if (periods === total) return `the history has only ${counted(total, 'return')}${dates}.`;
  const cause = spans
    ? `It is shortened by ${listOf([...assets.entries()], ([at, asset]) => `${name.asset(asset)} (${spans[at].from} to ${spans[at].to})`)}. An asset that is not held does not shorten it.`
    : `The series of ${name.assets(assets)} ${assets.length > 1 ? 'have' : 'has'} gaps.`;
  return `only ${figure(periods)} of the ${figure(total)} periods have a return for every held asset${dates}. ${cause}`;
}

interface Coverage {
  readonly leastCoverage: number;
  /** Whether an asset was listed throughout, and lacks returns through gaps only. */
  readonly onlyGaps: boolean;
}

function tooFew({ leastCoverage }: Coverage): string {
  return `returns in under ${percent(leastCoverage)} of the period`;
}

function sharedDates({ onlyGaps }: Coverage): (Cure | false)[] {
  return [
    onlyGaps && { label: 'Use only the dates that the markets share', set: { '/missing': 'complete' } },
  ];
}

export const STUDY = {
  'assets-proxied': note<Coverage & { assets: number[] }>({
    meaning: "Assets that did not trade in a scenario's period follow the others.",
    says: (facts, name) =>
      `${name.assets(facts.assets)} had ${tooFew(facts)}, and so followed the other assets by today's regression on them.`,
    cures: sharedDates,
  }),
  'period-repaired': note<{ distance: number }>({
    meaning: "Gaps made a period's pairs disagree, so its matrix was repaired.",
    says: ({ distance }) =>
      'The period has gaps, and the pairs, each estimated over its own returns, disagree. The nearest valid matrix was ' +
      `used, at a Frobenius distance of ${figure(distance)}.`,
  }),
  'period-cut-short': caution<{ from: string; to: string }>({
    meaning: "The history covers only a part of a scenario's period.",
    says: ({ from, to }) => `The returns run from ${from} to ${to}, so only a part of the period was used.`,
  }),
  'invalid-request/empty-period': refusal<Coverage & { from: string; to: string }>({
    says: (facts) =>
      `From ${facts.from} to ${facts.to}, every asset has ${tooFew(facts)}.${facts.onlyGaps ? '' : ' Choose another period.'}`,
    cures: sharedDates,
  }),
  'search-shortened': note<Overlap>({
    meaning: 'The windows cover only the dates that the held assets share.',
    says: (facts, name) => `The windows cover part of the history: ${overlapOf(facts, name)}`,
  }),
  'invalid-request/window': refusal<Overlap & { length: number; longest?: number; pointer: string }>({
    says: (facts, name) =>
      `A window of ${figure(facts.length)} returns does not fit: ${overlapOf(facts, name)}${facts.longest ? '' : ' Use a longer history.'}`,
    cures: ({ longest, pointer }) => [
      longest !== undefined && { label: `Use a window of ${figure(longest)}`, set: { [pointer]: longest } },
    ],
  }),
  'implausible-shock': caution<{ assets: number[]; moves: number[]; items: { at: number; move: number }[] }>({
    meaning: 'A shock looks as if it was typed in percent.',
    says: ({ assets, moves }, name) =>
      `The shocks move ${listOf([...assets.entries()], ([at, asset]) => `${name.asset(asset)} by ${figure(moves[at])}`)}, which is many ` +
      "times a year's volatility. A move is in the unit of the volatilities: for a fall of 15%, usually -0.15.",
    cures: ({ items }) => [
      items.every(({ move }) => Math.abs(move) <= 100) && {
        label: 'Read them as percentages',
        set: Object.fromEntries(items.map(({ at, move }) => [`/shocks/${at}/move`, move / 100])),
      },
    ],
  }),
  'impossible-shock': caution({
    meaning: 'The matrix rules the shocks out.',
    says: () =>
      'The shocks cannot happen under this matrix: they move an asset without volatility, or move apart assets that ' +
      'it ties together. The shocked assets were moved as asked, and the others by the nearest shocks that can happen.',
  }),
};
