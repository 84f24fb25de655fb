/** What files of holdings say of each asset, beside its size: its volatility, and its weight in a benchmark. */
import { sum } from '../../engine/linalg/vector.ts';
import type { Reading } from '../../messages/codes/files.ts';
import { explaining } from '../../messages/message.ts';
import { excerpt, listOf, quote } from '../../messages/phrases.ts';
import { unreadable, type HoldingsColumn, type Role, type Tell } from '../../tables/reading.ts';
import { volatilitiesIn, weightsIn } from './fractions.ts';
import type { Row } from './positions.ts';
import { readAs, type Statement } from './statement.ts';

/** A benchmark's weights sum to 1 within this, with some cash. */
const BENCHMARK_ROUNDING = 0.02;

export interface MatchedFile {
  readonly file?: string;
  readonly statement: Statement;
  readonly rows: readonly Row[];
}

interface Named {
  readonly names: readonly string[];
  readonly changes?: readonly string[];
}

/** One figure for each asset that has one, from the files' columns with that role. */
function byAsset(
  files: readonly MatchedFile[],
  role: Role,
  read: (statement: Statement, column: HoldingsColumn) => number[],
): { figures: Map<number, number>; absent: string[]; readings: Reading[] } {
  const found = { figures: new Map<number, number>(), absent: [] as string[], readings: [] as Reading[] };
  for (const { statement, rows, file } of files) {
    const columns = statement.table.read.filter((column) => column.role === role);
    if (columns.length === 0) continue;
    const numbers = explaining({ file }, {}, () => {
      if (columns.length === 1) return read(statement, columns[0]);
      const text = `${listOf(columns, ({ heading }) => quote(heading))} could each hold the ${role}.`;
      throw unreadable(
        text,
        columns.map((column) => readAs(role, column)),
      );
    });
    found.readings.push(readAs('ignore', columns[0]));
    rows.forEach(({ asset, label, instrument }, row) => {
      if (asset === undefined && !instrument.isCash && numbers[row]) found.absent.push(label);
      if (asset === undefined || (Number.isNaN(numbers[row]) && !instrument.isCash)) return;
      const [figure, earlier = figure] = [numbers[row] || 0, found.figures.get(asset)];
      if (earlier !== figure)
        throw unreadable(
          `${quote(label)} has the ${role} ${earlier} in one row, and ${figure} in another. Make them equal.`,
          found.readings,
        );
      found.figures.set(asset, figure);
    });
  }
  return found;
}

/** Each asset that is held needs one; without a book, every asset does. */
export function volatilitiesOf(
  files: readonly MatchedFile[],
  { names, changes }: Named,
  held: ReadonlySet<unknown>,
): number[] | undefined {
  const areAbsolute = changes?.includes('absolute') ?? false;
  const { figures, absent, readings } = byAsset(files, 'volatility', (statement, column) =>
    volatilitiesIn(statement, column, areAbsolute),
  );
  if (readings.length === 0) return undefined;
  if (absent.length > 0 && held.size === 0)
    throw unreadable(
      `The file gives volatilities for ${listOf(absent, quote)}, which the market does not have. Add each to the market, or delete its row.`,
    );
  const lacking = names.filter((_, asset) => !figures.has(asset) && (held.size === 0 || held.has(asset)));
  if (lacking.length > 0)
    throw unreadable(
      `The file gives no volatility for ${listOf(lacking, excerpt)}. Add them.`,
      held.size > 0 ? readings : undefined,
    );
  return names.map((_, asset) => figures.get(asset) ?? 0);
}

export function benchmarkOf(
  files: readonly MatchedFile[],
  { names }: Named,
  tell: Tell,
): number[] | undefined {
  const { figures, absent, readings } = byAsset(files, 'benchmark', weightsIn);
  const total = sum([...figures.values()]);
  if (readings.length > 0 && Math.abs(total - 1) > BENCHMARK_ROUNDING)
    tell('total-differs/benchmark', { total, absent, readings });
  return total > 0 ? names.map((_, asset) => figures.get(asset) ?? 0) : undefined;
}
