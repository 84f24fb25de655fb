/** The figures of a study as rows, for the CSV and the workbook: today and each scenario, of each portfolio. */
import { correlationsAlone, limitUsedBy, type Risk } from '../charts/comparison.ts';
import type { Table } from '../operation/csv.ts';
import type { Findings } from '../study/value-at-risk/study.ts';

export type Row = Risk & { readonly volatility?: number; readonly valueAtRiskChange?: number };

export interface Figure {
  /** Its heading in CSV. */
  readonly key: string;
  readonly title: string;
  readonly unit: 'money' | 'weights' | 'share' | 'ratio' | 'date';
  readonly of: (row: Row) => number | string | null | undefined;
}

const figure = (key: string, title: string, unit: Figure['unit'], of: Figure['of']): Figure => ({
  key,
  title,
  unit,
  of,
});

/** Programs read the CSV by position, so a new figure goes last. */
const FIGURES = [
  figure('volatility', 'Volatility, a year', 'weights', (row) => row.volatility),
  figure('valueAtRisk', 'Value at risk', 'money', (row) => row.valueAtRisk),
  figure('expectedShortfall', 'Expected shortfall', 'money', (row) => row.expectedShortfall),
  figure('valueAtRiskChange', 'Change in value at risk', 'money', (row) => row.valueAtRiskChange ?? 0),
  figure('historyPercentile', 'Past windows that were no worse', 'share', (row) => row.historyPercentile),
  figure('expectedProfit', 'Shock: expected profit', 'money', ({ shock }) => shock?.expectedProfit),
  figure('residualDeviation', 'Shock: give or take', 'money', ({ shock }) => shock?.residualDeviation),
  figure('standardDeviations', 'Shock: severity, σ', 'ratio', ({ shock }) => shock?.standardDeviations),
  figure(
    'valueAtRiskCorrelationsOnly',
    'Value at risk, correlations only',
    'money',
    (row) => row.inFull && row.attribution && correlationsAlone(row),
  ),
  figure('valueAtRiskInFull', 'Value at risk in full', 'money', ({ inFull }) => inFull?.valueAtRisk),
  figure('worstLoss', 'Worst loss', 'money', ({ inFull }) => inFull?.worstLoss),
  figure('worstLossFrom', 'Worst loss from', 'date', ({ inFull }) => inFull?.from),
  figure('worstLossTo', 'Worst loss to', 'date', ({ inFull }) => inFull?.to),
  figure('contribution', "Part of the book's value at risk", 'money', (row) => row.contribution),
  figure('limitUsed', 'Limit used', 'share', (row) => row.limitUsed),
  figure(
    'limitUsedInFull',
    'Limit used in full',
    'share',
    (row) => row.inFull && limitUsedBy(row.inFull.valueAtRisk, row),
  ),
  figure('trackingError', 'Tracking error, a year', 'weights', ({ relative }) => relative?.trackingError),
  figure(
    'valueAtRiskRatio',
    "Times the benchmark's value at risk",
    'ratio',
    ({ relative }) => relative?.valueAtRiskRatio,
  ),
];

/** Those that some row has. */
export function figuresOf(rows: readonly Row[]): Figure[] {
  return FIGURES.filter(({ of }) => rows.some((row) => of(row) !== undefined));
}

/** A spreadsheet's look-ups ignore case, so no desk may have this name in any case. */
function nameOfSum(desks: readonly { name: string }[]): string {
  const taken = new Set(desks.map(({ name }) => name.trim().toLowerCase()));
  let name = 'total';
  while (taken.has(name)) name += ' (all)';
  return name;
}

export function riskTable(answer: Findings): Table {
  const { portfolios } = answer;
  const books = [{ ...answer, name: nameOfSum(portfolios ?? []) }, ...(portfolios ?? [])];
  const rows = books.flatMap(({ name: book, baseline, scenarios }) =>
    [{ ...baseline, name: 'baseline', method: '' }, ...scenarios].map((row) => ({ ...row, book })),
  );
  const figures = figuresOf(rows);
  return [
    ['portfolio', 'name', 'method', ...figures.map(({ key }) => key)],
    ...rows.map((row) => [row.book, row.name, row.method, ...figures.map(({ of }) => of(row) ?? '')]),
  ].map((cells) => (portfolios ? cells : cells.slice(1)));
}
