/** The study that the page opens with: what suits the data. */
import { historyOf, type Data } from './data.ts';
import type { Group, Scenario, Target, WholeStudy } from './study.ts';

const CRISES = [
  { name: 'Russia and LTCM, 1998', from: '1998-08', to: '1998-10' },
  { name: 'Dot-com bust, 2000–02', from: '2000-03', to: '2002-10' },
  { name: 'Financial crisis, 2008–09', from: '2008-09', to: '2009-03' },
  { name: 'Euro debt crisis, 2011', from: '2011-07', to: '2011-11' },
  { name: 'China and oil, 2015–16', from: '2015-08', to: '2016-02' },
  { name: 'Covid, 2020', from: '2020-02', to: '2020-04' },
  { name: 'Rate rises, 2022', from: '2022-01', to: '2022-10' },
];
const MOST_CRISES = 5;

/** A crisis is offered if this share of the book has values in this share of its periods. */
const COVERED = 0.9;

/** Correlations from fewer returns are mostly noise. */
const FEWEST_RETURNS = 20;
const FEWEST_IN_SAMPLE = 100;
const SAMPLE_YEARS = 2;
const STAND_IN_VALUE = 1_000_000;

export const FREQUENCIES = new Map([
  [252, 'Daily'],
  [365, 'Daily, with weekends'],
  [52, 'Weekly'],
  [12, 'Monthly'],
  [4, 'Quarterly'],
  [1, 'Yearly'],
]);
const YEAR_MS = 365.25 * 86_400_000;

/** A first guess. Where the dates tell otherwise the service says so, with the right figure. */
function likeliestFrequency(dates: readonly string[] = []): number {
  const perYear =
    ((dates.length - 1) * YEAR_MS) / (Date.parse(dates.at(-1) ?? '') - Date.parse(dates[0])) || 252;
  const miss = (periods: number): number => Math.abs(Math.log(periods / perYear));
  return [...FREQUENCIES.keys()].sort((a, b) => miss(a) - miss(b))[0];
}

/** The series of the held assets, each with the size of its position. */
function heldSeries(data: Data): { size: number; values: (number | null)[] }[] {
  return (historyOf(data) ?? [])
    .map((values, asset) => ({ size: Math.abs(data.market.assetsWeights?.[asset] ?? 1), values }))
    .filter(({ size }) => size > 0);
}

function coveredCrises(data: Data): Scenario[] {
  const months = (data.market.dates ?? []).map((date) => date.slice(0, '2008-09'.length));
  const held = heldSeries(data);
  const total = (series: typeof held): number => series.reduce((sum, { size }) => sum + size, 0);
  return CRISES.filter(({ from, to }) => {
    const [start, end] = [months.indexOf(from), months.lastIndexOf(to) + 1];
    if (start < 0 || end - start < FEWEST_RETURNS) return false;
    const traded = held.filter(
      ({ values }) =>
        values.slice(start, end).filter((value) => value !== null).length >= COVERED * (end - start),
    );
    return total(traded) >= COVERED * total(held);
  })
    .slice(-MOST_CRISES)
    .map((crisis) => ({ ...crisis, method: 'historical' }));
}

export function targeting(name: string, ...targets: Target[]): Scenario {
  return { name, method: 'nearest', targets, ifImpossible: 'closest' };
}

/** The largest sector, or else the first few assets. */
export function suggestedGroup({ groups = {}, market, names }: Data): Group {
  const [largest] = Object.entries(groups).sort(([, a], [, b]) => b.length - a.length);
  if (largest?.[1].length > 1) return largest[0];
  return (market.assetsNames ?? names.map((_, at) => at + 1)).slice(0, 3);
}

export function suggestedStudy(data: Data): WholeStudy {
  const periodsPerYear = likeliestFrequency(data.market.dates);
  const held = heldSeries(data);
  const periods = historyOf(data)?.[0].length ?? 0;
  const shared =
    held[0]?.values.filter((_, at) => held.every(({ values }) => values[at] !== null)).length ?? 0;
  const halfYear = Math.round(periodsPerYear / 2);
  const window = Math.max(halfYear, FEWEST_RETURNS);
  const hasWindows = shared > 2 * window;
  const last = SAMPLE_YEARS * periodsPerYear;
  const hasSectors = Object.values(data.groups ?? {}).some((members) => members.length > 1);
  const worst: Scenario = {
    name: window === halfYear ? "The book's worst half year" : `The book's worst ${window} periods`,
    method: 'worstWindow',
    length: window,
  };
  return {
    periodsPerYear,
    sample:
      last < periods && last >= Math.max(FEWEST_IN_SAMPLE, 2 * data.names.length) ? { last } : undefined,
    confidenceLevel: 0.99,
    horizonDays: 10,
    portfolioValue: STAND_IN_VALUE,
    historyWindow: hasWindows ? window : undefined,
    scenarios: [
      ...(data.names.length > 1
        ? [targeting('Everything a quarter of the way to 1', { assetsGroup: 'all', towardOne: 0.25 })]
        : []),
      ...(hasSectors ? [targeting('Each sector +0.2', { eachGroup: true, shift: 0.2 })] : []),
      ...(hasWindows ? [worst] : []),
      ...coveredCrises(data),
    ],
    includeMatrices: false,
  };
}
