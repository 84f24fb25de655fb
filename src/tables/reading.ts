/** What a file turns out to hold, and how reading one fails. */
import type { Matrix } from '../engine/linalg/matrix.ts';
import type { Reading } from '../messages/codes/files.ts';
import { Refusal, type FactsOf, type Kind as MessageKind } from '../messages/message.ts';
import { figure } from '../messages/phrases.ts';

export const KINDS = ['correlation', 'covariance', 'returns', 'prices', 'portfolio'] as const;
export type Kind = (typeof KINDS)[number];

/** What a column is for: a field of a position, another fact of a book, or a part of a history. */
export const ROLES = [
  'asset',
  'name',
  'portfolio',
  'group',
  'value',
  'weight',
  'quantity',
  'exposure',
  'price',
  'multiplier',
  'delta',
  'contract',
  'currency',
  'inBaseCurrency',
  'faceValue',
  'side',
  'rate',
  'benchmark',
  'volatility',
  'date',
  'close',
  'series',
  'ignore',
] as const;
export type Role = (typeof ROLES)[number];

/** A column as it was read. One without a role was not understood. */
export interface Column {
  readonly heading: string;
  readonly role?: Role;
  readonly samples: string[];
}

/** Which part of a file was read, where it has several, and how. */
export interface Preview {
  sheet?: string;
  sheets?: string[];
  /** From 1, among `tables`. */
  table?: number;
  /** The first cell of each. */
  tables?: string[];
  columns?: Column[];
}

/** Picks the items whose headings an option lists; undefined if it lists none of them. */
interface HeadingChoice {
  among<Item>(items: readonly Item[], headingOf: (item: Item) => string | number): Item[] | undefined;
}

/** Each settles one way in which a file can be ambiguous. */
export interface ReadOptions {
  readonly kind?: Kind;
  readonly sheet?: string;
  /** From 1. */
  readonly table?: number;
  readonly columns?: HeadingChoice;
  readonly groupBy?: HeadingChoice;
  /** The role that the user gave to the column with this heading. */
  readonly roleOf?: (heading: string | number) => Role | undefined;
  /** That of the other files or of the request, by which a portfolio's columns can be told. */
  readonly market?: { has(label: string): boolean; priceOf(labels: readonly string[]): number };
  readonly dateOrder?: 'dmy' | 'mdy' | 'ymd';
  readonly decimal?: 'point' | 'comma';
  readonly encoding?: string;
  readonly fileName?: string;
  /** The file's name without its ending, for a series that has no other. */
  readonly title?: string;
  /** The most dates that a history may have. */
  readonly mostPeriods?: number;
  /** Whether the request takes absolute changes of that series, or else of all, so that a level may be zero. */
  readonly allowsZero?: (name?: string) => boolean;
  /** The options are shared with other files, so one that cannot be meant for this file is passed over. */
  readonly hasCompany?: boolean;
}

export interface Square {
  readonly kind: 'correlation' | 'covariance';
  readonly names?: string[];
  /** NaN in both cells of a pair that is unknown. */
  readonly matrix: Matrix;
  /** Annual, from a column beside the matrix. */
  readonly volatilities?: number[];
  readonly columns?: Column[];
}

export interface History {
  readonly kind: 'prices' | 'returns';
  readonly names?: string[];
  /** ISO, ascending, with the time of day only where a day has several values. */
  readonly dates?: string[];
  /** The dates with the hour and zone that they had in the file. */
  readonly stamps?: string[];
  /** A row for each asset. NaN is a missing value. */
  readonly values: Matrix;
  readonly isInPercent: boolean;
  /** For each asset, whether its name or the table's title says that it is a yield or a spread. */
  readonly areRates: boolean[];
  readonly columns?: Column[];
}

export interface HoldingsColumn {
  readonly heading: string;
  /** The column of shorts that was subtracted from this one, and what both headings say besides their side. */
  readonly less?: { readonly heading: string; readonly subject: string };
  readonly place: string;
  readonly role?: Role;
  /** The user gave its role; it holds the sizes; it could hold them instead. */
  readonly isStated: boolean;
  readonly isSize: boolean;
  readonly isRival: boolean;
  readonly cells: (string | number)[];
  /** NaN for an empty cell. */
  readonly numbers?: number[];
  /** Which of them are written in percent. */
  readonly percents: boolean[];
}

export interface Holdings {
  readonly kind: 'portfolio';
  /** The name of its file or sheet. */
  readonly title?: string;
  /** Of each row: its place, and its names, the ticker first. */
  readonly places: string[];
  readonly names: string[][];
  readonly read: HoldingsColumn[];
  readonly groups?: HoldingsColumn;
  readonly columns: Column[];
}

export type Table = Square | History | Holdings;

/** Takes what was assumed or left out. */
export type Tell = <Each extends MessageKind>(kind: Each, facts: FactsOf<Each>) => void;

/** `readings` are the other ways to read the file. Without any, only a change to the file can mend the fault. */
export function unreadable(text: string, readings: readonly Reading[] = []): Refusal {
  return readings.length > 0
    ? Refusal.of('unreadable-table/ambiguous', { text, readings })
    : Refusal.of('unreadable-table', { text });
}

export function asKinds(...kinds: Kind[]): Reading[] {
  return kinds.map((kind) => ({ kind }));
}

export function tooLarge(what: string): Refusal {
  return Refusal.of('too-large', { text: `${what} Send a smaller table.` });
}

/** A history that lies on its side has a column for each period. A spreadsheet's cell holds no more characters. */
export const FILE_LIMITS = { columns: 110_000, cellLength: 32_767 };

export function longCell(row: number): Refusal {
  return tooLarge(`Row ${figure(row)} has a cell of over ${figure(FILE_LIMITS.cellLength)} characters.`);
}

/** A line of text costs as much memory as this many cells. */
const CELLS_PER_LINE = 20;

/** What the files of one request may come to, all together. Each is counted before it is made. */
export class ReadLimits {
  readonly unpackedBytes: number;
  readonly cells: number;
  private readonly spent = { bytes: 0, cells: 0 };

  constructor(unpackedBytes: number, cells: number) {
    this.unpackedBytes = unpackedBytes;
    this.cells = cells;
  }

  unpack(bytes: number): void {
    if ((this.spent.bytes += bytes) > this.unpackedBytes)
      throw Refusal.of('too-large/unpacked', { limit: this.unpackedBytes });
  }

  span(rows: number, columns: number): void {
    this.allow(rows, columns, this.spent.cells);
    this.spent.cells += rows * columns;
  }

  allowLines(lines: number, cells = lines): void {
    this.allow(lines, Math.round(cells / lines), CELLS_PER_LINE * lines);
  }

  allow(rows: number, columns: number, besides = 0): void {
    if (rows * columns + besides > this.cells)
      throw Refusal.of('too-large/cells', { rows, columns, limit: this.cells });
  }
}

/** For a decimal that was divided by a power of ten: the double that its digits would have given. */
export function scaledDown(value: number, divisor: number): number {
  return Number((value / divisor).toPrecision(15));
}
