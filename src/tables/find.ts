/** Which layout each part of a sheet has, and which of its tables is meant. */
import { indices } from '../engine/linalg/vector.ts';
import type { Reading } from '../messages/codes/files.ts';
import { attempted, Refusal } from '../messages/message.ts';
import { listOf, quote } from '../messages/phrases.ts';
import { sentenceOf } from '../messages/wording.ts';
import type { Grid } from './grid.ts';
import { calendarOfReturns } from './layouts/history/calendar.ts';
import { datedHistory } from './layouts/history/dated.ts';
import {
  barePortfolio,
  deskColumns,
  evidentPortfolio,
  headedPortfolio,
  weightsInOneRow,
} from './layouts/holdings/layouts.ts';
import { hasNumber, SEARCH_ROWS, type Layout, type Reader } from './layouts/layout.ts';
import { labelledMatrix } from './layouts/matrix/labelled.ts';
import { numberedColumns } from './layouts/matrix/numbered.ts';
import { evidentPairList, pairList } from './layouts/matrix/pair-list.ts';
import { coefficientRows } from './layouts/matrix/statistics.ts';
import { plainBlock } from './layouts/plain-block.ts';
import { KINDS, unreadable, type Kind, type ReadOptions, type Tell } from './reading.ts';
import { splitIntoParts } from './split.ts';
import { spellingOf } from './values/date-spellings.ts';
import { means } from './values/headings.ts';
import { isError, notANumber } from './values/numbers.ts';

/** How sure it is that a part of a sheet is the table that is meant. */
const CERTAINTY = { otherKind: 0, guessed: 1, recognised: 2 };

/** A block of numbers that is this long and wide is a table even beside one that has a layout. */
const SIZEABLE = { rows: 5, columns: 3 };

interface Family {
  readonly kinds: readonly Kind[];
  readonly title: string;
  readonly needs: string;
}

const MATRIX: Family = {
  kinds: ['correlation', 'covariance'],
  title: 'a matrix or a list of pairs',
  needs: 'as many rows as columns, or two names and a value to a row',
};
const HISTORY: Family = {
  kinds: ['prices', 'returns'],
  title: 'prices or returns by date',
  needs: 'at least two dates, each with a number beside it',
};
const PORTFOLIO: Family = {
  kinds: ['portfolio'],
  title: 'a portfolio',
  needs: 'names, and a column of numbers headed like "Weight" or "Market Value", or given such a role',
};
const ANY_MARKET: Family = {
  ...HISTORY,
  kinds: KINDS.filter((kind) => kind !== 'portfolio'),
  title: 'a block of numbers',
};

function sideways(layout: Layout): Layout {
  return (grid, options) => layout(grid.transposed(), options);
}

function labelledOnTheRight(layout: Layout): Layout {
  return (grid, options) => layout(grid.lastColumnFirst(), options);
}

/** In the order in which they are tried: the more that a layout needs to see, the earlier. */
const LAYOUTS: readonly (readonly [Layout, Family, isGuess?: boolean])[] = [
  [coefficientRows, MATRIX],
  [labelledMatrix, MATRIX],
  [numberedColumns, MATRIX],
  [evidentPairList, MATRIX],
  [evidentPortfolio, PORTFOLIO],
  [calendarOfReturns, HISTORY],
  [datedHistory, HISTORY],
  [headedPortfolio, PORTFOLIO],
  [pairList, MATRIX],
  [sideways(datedHistory), HISTORY],
  [sideways(headedPortfolio), PORTFOLIO],
  [labelledOnTheRight(labelledMatrix), MATRIX],
  [labelledOnTheRight(datedHistory), HISTORY],
  [deskColumns, PORTFOLIO, true],
  [sideways(deskColumns), PORTFOLIO, true],
  [weightsInOneRow, PORTFOLIO, true],
  [barePortfolio, PORTFOLIO, true],
  [plainBlock, ANY_MARKET, true],
];

export interface Found {
  readonly grid: Grid;
  readonly family: Family;
  readonly certainty: number;
  readonly read: Reader;
  /** The parts of the sheet that are no tables. */
  readonly asides?: readonly Grid[];
}

function firstLayout(grid: Grid, options: ReadOptions): Found | undefined {
  for (const [layout, family, isGuess] of LAYOUTS) {
    const read = (!options.kind || family.kinds.includes(options.kind)) && layout(grid, options);
    if (read) return { grid, family, read, certainty: isGuess ? CERTAINTY.guessed : CERTAINTY.recognised };
  }
  return undefined;
}

/** Only the layouts of the `kind` are tried. Among several files it is for the markets or for the portfolios, not for both. */
function tableIn(grid: Grid, options: ReadOptions): Found | undefined {
  const { kind, hasCompany } = options;
  const seeming = firstLayout(grid, { ...options, kind: undefined });
  if (!kind) return seeming;
  if (seeming && hasCompany && (seeming.family === PORTFOLIO) !== (kind === 'portfolio')) return seeming;
  const asked = firstLayout(grid, options);
  if (!seeming || seeming.family.kinds.includes(kind)) return asked;
  if (asked?.certainty === CERTAINTY.recognised) return asked;
  const { needs } = [MATRIX, HISTORY].find(({ kinds }) => kinds.includes(kind)) ?? PORTFOLIO;
  const text = `The table seems to be ${seeming.family.title}. To be read as ${kind} it needs ${needs}. Choose another kind, or none.`;
  const read: Reader = (tell) => {
    const table = asked && attempted(() => asked.read(tell));
    if (table && !(table instanceof Refusal)) return table;
    if (table && table.code !== 'unreadable-table') throw table;
    const { readings = [] } = (table?.reason.facts ?? {}) as { readings?: Reading[] };
    throw unreadable(table ? `${sentenceOf(table.reason)} ${text}` : text, [
      { kind: undefined },
      ...readings,
    ]);
  };
  return { ...seeming, read, certainty: CERTAINTY.otherKind };
}

export function tablesIn(sheet: Grid, options: ReadOptions): Found[] {
  const parts = splitIntoParts(sheet);
  const found = parts.flatMap((part) => tableIn(part, options) ?? []);
  const hasRecognised = found.some(({ certainty }) => certainty === CERTAINTY.recognised);
  // A few figures under a title are a note beside a real table.
  const tables = found.filter(
    ({ certainty, grid }) =>
      !hasRecognised ||
      certainty !== CERTAINTY.guessed ||
      (grid.height >= SIZEABLE.rows && grid.width >= SIZEABLE.columns),
  );
  const used = new Set(tables.map(({ grid }) => grid));
  const asides = parts.filter((part) => !used.has(part));
  return tables.map((table) => ({ ...table, asides }));
}

function startOf(grid: Grid): { place: string; text: string } {
  const row = indices(grid.height).find((each) => hasNumber(grid, each)) ?? 0;
  return { place: grid.rowName(row), text: String(grid.cell(0, grid.firstColumn(0))) };
}

export function chooseTable(tables: readonly Found[], { table, hasCompany }: ReadOptions, tell: Tell): Found {
  const parts = tables.map(({ grid }) => startOf(grid));
  const readings = parts.map(({ text }, at) => ({ table: at + 1, start: text }));
  const fitting = tables.filter(({ certainty }) => certainty !== CERTAINTY.otherKind);
  const main = fitting.find(({ grid }) => means(grid.cell(0, 0), 'mainSection'));
  const first = tables.indexOf(main ?? fitting.at(0) ?? tables[0]);
  const chosen = tables.at(table === undefined || (hasCompany && tables.length === 1) ? first : table - 1);
  if (!chosen)
    throw unreadable(
      `There is no table ${table}, only ${listOf(readings, (each) => `${each.table} (${quote(each.start)})`)}.`,
      readings,
    );
  if (table === undefined && tables.length > 1)
    tell('table-chosen', { table: first + 1, parts, readings: readings.toSpliced(first, 1) });
  if (chosen.asides?.length) tell('left-out', { parts: chosen.asides.map(startOf) });
  return chosen;
}

/** Says what the sheet seems to be, and what it lacks for that. */
export function explainNoTable(grid: Grid): Error {
  const top = indices(Math.min(SEARCH_ROWS, grid.height));
  const places = top.flatMap((row) => grid.filledColumns(row).map((column) => [row, column] as const));
  const error = places.find((place) => isError(grid.cell(...place)));
  if (error) return grid.refusal(...error, notANumber(grid.cell(...error)));
  if (places.length === 0)
    return unreadable('There is nothing but empty cells. Send a file that holds a table.');

  const cells = places.map((place) => grid.cell(...place));
  const signs = [
    [PORTFOLIO, cells.find((cell) => means(cell, 'weight', 'marketValue', 'quantity'))],
    [HISTORY, cells.find((cell) => means(cell, 'date') || spellingOf(cell))],
    [PORTFOLIO, cells.find((cell) => means(cell, 'ticker', 'name'))],
    [MATRIX, cells.find((cell) => means(cell, 'correlation', 'covariance'))],
  ] as const;
  const [family, sign] = signs.find(([, cell]) => cell !== undefined) ?? [];
  if (family && sign !== undefined)
    return unreadable(`To judge by ${quote(sign)} this is ${family.title}, but that needs ${family.needs}.`);
  const seems = top.some((row) => hasNumber(grid, row)) ? 'text with a few numbers' : 'text without numbers';
  return unreadable(
    `This seems to be ${seems}, starting with ${quote(cells[0])}. It lacks rows of numbers: a matrix, a list of pairs, prices or returns by date, or names with weights.`,
  );
}
