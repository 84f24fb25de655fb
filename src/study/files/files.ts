/** The files of a request, read and put together: one market, and the holdings in its order. */
import type { FileOptions } from '../../../schemas/files.ts';
import { LIMITS } from '../../../schemas/limits.ts';
import { explaining, message, type Message } from '../../messages/message.ts';
import { excerpt } from '../../messages/phrases.ts';
import { readTable } from '../../tables/read.ts';
import {
  ReadLimits,
  unreadable,
  type Kind,
  type Preview,
  type ReadOptions,
  type Table,
  type Tell,
} from '../../tables/reading.ts';
import { AskedHeadings, roleFinder } from '../../tables/values/headings.ts';
import {
  holdingsFields,
  marketOfHoldings,
  type FileHoldings,
  type HeldMarket,
  type HoldingsFields,
} from '../book/holdings.ts';
import { marketOf, type Fields, type MarketOfFiles, type Titled } from './market.ts';

export interface Upload {
  readonly name?: string;
  readonly bytes: Buffer;
  /** As its Content-Type declares it. */
  readonly encoding?: string;
}

export interface FilesReading {
  /** The market's, if a file holds one. */
  readonly kind: Kind;
  readonly market: MarketOfFiles;
  readonly holdings: HoldingsFields;
  readonly files: ({ name?: string; kind: Kind } & Preview)[];
  readonly warnings: Message[];
}

function asProblem<Result>(file: string | undefined, read: () => Result): Result {
  return explaining({ file }, { path: ['file'] }, read);
}

function teller(messages: Message[], file?: string): Tell {
  return (kind, facts) => void messages.push({ ...message(kind, facts), file });
}

/** The files' names without their endings, and no two alike. */
function titlesOf(uploads: readonly Upload[]): (string | undefined)[] {
  const taken = new Set<string>();
  return uploads.map(({ name = '' }, at) => {
    const stem = name
      .replace(/(\.(csv|tsv|txt|dat|prn|xls[xm]|gz|zip))+$/i, '')
      .slice(0, LIMITS.nameLength / 2);
    if (stem === '' && uploads.length === 1) return undefined;
    let title = stem || `File ${at + 1}`;
    while (taken.has(title)) title += ` (${at + 1})`;
    taken.add(title);
    return title;
  });
}

function refuseLongNames(table: Table): void {
  const names =
    table.kind === 'portfolio'
      ? [...table.desks, ...table.holdings.flatMap(({ name, groups }) => [name, ...groups])]
      : table.names;
  const long = names?.find((name) => name.length > LIMITS.nameLength);
  if (long)
    throw unreadable(`The name "${excerpt(long)}" has over ${LIMITS.nameLength} characters. Shorten it.`);
}

function readEach(
  uploads: readonly Upload[],
  options: ReadOptions,
  limits: ReadLimits,
  messages: Message[],
): Titled[] {
  const titles = titlesOf(uploads);
  return uploads.map(({ name, bytes, encoding }, at) =>
    asProblem(name, () => {
      const table = readTable(
        bytes,
        { ...options, encoding: options.encoding ?? encoding, fileName: name, title: titles[at] },
        limits,
        teller(messages, name),
      );
      refuseLongNames(table);
      return { ...table, title: titles[at] ?? 'The file' };
    }),
  );
}

function lastNumber(series: unknown): number {
  const values: readonly unknown[] = Array.isArray(series)
    ? series
    : series instanceof Float64Array
      ? [...series]
      : [];
  return values.findLast((value): value is number => Number.isFinite(value)) ?? NaN;
}

/** The market may come from the files or from the request. */
function heldMarket({ assetsNames, assetsPrices, changes }: MarketOfFiles, request: Fields): HeldMarket {
  const names = assetsNames ?? request.assetsNames;
  if (!Array.isArray(names) || names.length === 0 || !names.every((name) => typeof name === 'string')) {
    throw unreadable(
      'A portfolio file is matched to the market by name, but the market has none. Label its table, or send assetsNames.',
    );
  }
  const prices = assetsPrices ? names.map((_, asset) => assetsPrices.row(asset)) : request.assetsPrices;
  return {
    names,
    lastPrices: Array.isArray(prices) ? prices.map(lastNumber) : undefined,
    takesUnits: (request.changes ?? changes) === 'absolute',
  };
}

/** With `mayStandAlone`, portfolios without a market are their own. */
export function readFiles(
  uploads: readonly Upload[],
  given: FileOptions,
  maxBytes: number,
  request: Fields,
  mayStandAlone = false,
): FilesReading {
  const warnings: Message[] = [];
  const tell = teller(warnings);
  const limits = new ReadLimits(maxBytes, LIMITS.numbers);
  const [columns, groupBy] = [given.columns, given.groupBy].map((list) =>
    list ? new AskedHeadings(list) : undefined,
  );
  const options = {
    ...given,
    columns,
    groupBy,
    roleOf: roleFinder(given.roles ?? {}),
    mostPeriods: LIMITS.observations,
    allowsZero: request.changes === 'absolute',
    hasCompany: uploads.length > 1,
  };
  const tables = readEach(uploads, options, limits, warnings);

  return asProblem(undefined, () => {
    for (const [option, asked] of Object.entries({ columns, groupBy })) asked?.refuseNotFound(option);
    const portfolios: FileHoldings[] = tables.filter((table) => table.kind === 'portfolio');
    const kind = tables.find((table) => table.kind !== 'portfolio')?.kind ?? 'portfolio';
    const market = marketOf(tables, request, limits, tell);
    const files = tables.map((table, at) => ({ name: uploads[at].name, kind: table.kind, ...table.preview }));
    if (portfolios.length === 0) return { kind, market, holdings: {}, files, warnings };
    const isAlone = kind === 'portfolio' && mayStandAlone;
    const held = isAlone ? marketOfHoldings(portfolios) : heldMarket(market, request);
    const holdings = holdingsFields(portfolios, held, tell);
    return { kind, market: isAlone ? { assetsNames: [...held.names] } : market, holdings, files, warnings };
  });
}
