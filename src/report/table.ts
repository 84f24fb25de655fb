/** The CSV form: a row for the baseline and for each scenario, of each portfolio. */
import type { z } from 'zod';
import type { valueAtRiskResponse } from '../../schemas/study.ts';
import type { OutputCell } from '../tables/write-csv.ts';
import type { Table } from '../operation/csv.ts';

type Answer = z.infer<typeof valueAtRiskResponse>;
type Row = Omit<NonNullable<Answer['portfolios']>[number]['scenarios'][number], 'contribution'> & {
  historyPercentile?: number;
};
interface Book {
  readonly baseline: Answer['baseline'];
  readonly scenarios: readonly Row[];
}

const COLUMNS = [
  'name',
  'method',
  'volatility',
  'valueAtRisk',
  'expectedShortfall',
  'valueAtRiskChange',
] as const;
const SHOCK_COLUMNS = ['expectedProfit', 'residualDeviation', 'standardDeviations'] as const;

export function riskTable(answer: Answer): Table {
  const columns = [...COLUMNS, ...(answer.history ? (['historyPercentile'] as const) : [])];
  const shockColumns = answer.baseline.shock ? SHOCK_COLUMNS : [];
  const cellsOf = (row: Row): OutputCell[] => [
    ...columns.map((column) => row[column] ?? ''),
    ...shockColumns.map((column) => row.shock?.[column] ?? ''),
  ];
  const rowsOf = ({ baseline, scenarios }: Book): OutputCell[][] =>
    [{ ...baseline, name: 'baseline', method: '', valueAtRiskChange: 0 }, ...scenarios].map(cellsOf);

  const headings = [...columns, ...shockColumns];
  if (!answer.portfolios) return [headings, ...rowsOf(answer)];
  const books = [{ ...answer, name: 'total' }, ...answer.portfolios];
  return [
    ['portfolio', ...headings],
    ...books.flatMap((book) => rowsOf(book).map((row) => [book.name, ...row])),
  ];
}
