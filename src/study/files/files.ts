/** The files of a request, read and put together: one market, and the holdings in its order. */
import type { FileOptions } from '../../../schemas/files.ts';
import { LIMITS } from '../../../schemas/limits.ts';
import type { Matrix } from '../../engine/linalg/matrix.ts';
import { indices } from '../../engine/linalg/vector.ts';
import { explaining, message, Refusal, type Message } from '../../messages/message.ts';
import { excerpt, quote } from '../../messages/phrases.ts';
import { assetLabel } from '../../messages/wording.ts';
import { joinHistories } from '../../tables/join.ts';
import { isRateSized } from '../../tables/levels.ts';
import { readTable } from '../../tables/read.ts';
import {
  ReadLimits,
  unreadable,
  type History,
  type Kind,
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

export interface Upload {
  readonly name?: string;
  readonly bytes: Buffer;
}

/** The fields of a request, not yet checked. */
export type Fields = Record<string, unknown>;

/** NaN is a missing value. */
export interface MarketOfFiles {
  readonly assetsNames?: string[];
  readonly dates?: string[];
  readonly assetsCorrelationMatrix?: Matrix;
  readonly assetsCovarianceMatrix?: Matrix;
  readonly assetsReturns?: Matrix;
  readonly assetsPrices?: Matrix;
  readonly changes?: 'absolute';
  readonly returnsInPercent?: true;
}

export interface FilesReading {
  /** The market's, if a file holds one. */
  readonly kind: Kind;
  readonly market: MarketOfFiles;
  readonly holdings: HoldingsFields;
  readonly files: { name?: string; kind: Kind }[];
  readonly warnings: Message[];
}

type Titled = Table & { readonly title: string };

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
  return uploads.map(({ name, bytes }, at) =>
    asProblem(name, () => {
      const table = readTable(bytes, { ...options, title: titles[at] }, limits, teller(messages, name));
      refuseLongNames(table);
      return { ...table, title: titles[at] ?? 'The file' };
    }),
  );
}

/** Absolute changes where relative ones have no meaning: for yields, and for levels that reach zero. */
function changesOf({ values, names, dates, areRates }: History, tell: Tell): MarketOfFiles['changes'] {
  const nameOf = (asset: number): string => assetLabel(names, asset);
  const rates = indices(values.rows).filter((asset) => areRates[asset]);
  const low = values.data.findIndex((value) => value <= 0);
  const areAllRates =
    2 * rates.length >= values.rows && indices(values.rows).every((asset) => isRateSized(values.row(asset)));
  if (!areAllRates && low < 0) {
    if (rates.length > 0) tell('yields-among-prices', { names: rates.map(nameOf) });
    return undefined;
  }
  const [name, level, date] = [
    nameOf(Math.floor(low / values.columns)),
    values.data[low],
    dates?.[low % values.columns],
  ];
  tell('changes-assumed', { low: areAllRates ? undefined : { name, level, date } });
  return 'absolute';
}

/** A field that the request gives itself is not guessed. */
function historyFields(history: History, request: Fields, tell: Tell): MarketOfFiles {
  const { kind, names: assetsNames, dates, values, isInPercent } = history;
  const gaps = values.data.reduce((count, value) => count + Number(Number.isNaN(value)), 0);
  if (gaps > 0) tell('gaps', { gaps, values: values.data.length });
  if (kind === 'prices')
    return {
      assetsNames,
      dates,
      assetsPrices: values,
      changes: request.changes === undefined ? changesOf(history, tell) : undefined,
    };
  if (!isInPercent || request.returnsInPercent !== undefined)
    return { assetsNames, dates, assetsReturns: values };
  tell('percent-assumed', {});
  return { assetsNames, dates, assetsReturns: values, returnsInPercent: true };
}

function marketOf(tables: readonly Titled[], request: Fields, limits: ReadLimits, tell: Tell): MarketOfFiles {
  const histories = tables.filter((table) => 'values' in table);
  const square = tables.find((table) => 'matrix' in table);
  if (!square) {
    if (histories.length === 0) return {};
    // The request says one thing of all the returns, so no file's are converted.
    const parts =
      request.returnsInPercent === undefined
        ? histories
        : histories.map((part) => ({ ...part, isInPercent: false }));
    const isComplete = request.missing === 'complete';
    const unlessSettled: Tell = (kind, facts) => {
      if (!isComplete || kind !== 'frequencies-differ') tell(kind, facts);
    };
    return historyFields(joinHistories(parts, limits, unlessSettled), request, tell);
  }
  const markets = tables.filter(({ kind }) => kind !== 'portfolio');
  if (markets.length > 1) {
    throw Refusal.at(
      ['file'],
      `${markets.length} files each hold a market, and that of ${quote(square.title)} is a matrix. Send one matrix, or only histories, which are joined.`,
    );
  }
  const field = square.kind === 'covariance' ? 'assetsCovarianceMatrix' : 'assetsCorrelationMatrix';
  return { assetsNames: square.names, [field]: square.matrix };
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
    allowsZero: request.changes === 'absolute',
    hasCompany: uploads.length > 1,
  };
  const tables = readEach(uploads, options, limits, warnings);

  return asProblem(undefined, () => {
    for (const [option, asked] of Object.entries({ columns, groupBy })) asked?.refuseNotFound(option);
    const portfolios: FileHoldings[] = tables.filter((table) => table.kind === 'portfolio');
    const kind = tables.find((table) => table.kind !== 'portfolio')?.kind ?? 'portfolio';
    const market = marketOf(tables, request, limits, tell);
    const files = tables.map((table, at) => ({ name: uploads[at].name, kind: table.kind }));
    if (portfolios.length === 0) return { kind, market, holdings: {}, files, warnings };
    const isAlone = kind === 'portfolio' && mayStandAlone;
    const held = isAlone ? marketOfHoldings(portfolios) : heldMarket(market, request);
    const holdings = holdingsFields(portfolios, held, tell);
    return { kind, market: isAlone ? { assetsNames: [...held.names] } : market, holdings, files, warnings };
  });
}
