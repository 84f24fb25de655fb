/** The holdings of portfolio files as request fields, matched to the market by name and put in its order. */
import { LIMITS } from '../../../schemas/limits.ts';
import { ALL_ASSETS } from '../../../schemas/primitives.ts';
import { hintFor } from '../../../schemas/wording.ts';
import { ascending, sum } from '../../engine/linalg/vector.ts';
import { excerpt, listOf, quote } from '../../messages/phrases.ts';
import { tooLarge, unreadable, type Holding, type Holdings, type Tell } from '../../tables/reading.ts';
import { labelFinder, labelKey } from '../../tables/values/labels.ts';
import { tickerFinder } from '../../tables/values/tickers.ts';

export interface FileHoldings extends Holdings {
  readonly title: string;
}

/** What the holdings are matched to. */
export interface HeldMarket {
  readonly names: readonly string[];
  /** Absent without a history of prices; NaN for an asset that has none. */
  readonly lastPrices?: readonly number[];
  /** Whether the market's changes are absolute, so that its weights are units held. */
  readonly takesUnits: boolean;
}

export interface HoldingsFields {
  readonly assetsWeights?: number[];
  readonly assetsVolatilities?: number[];
  readonly amounts?: 'shares' | 'money' | 'units';
  readonly groups?: Record<string, string[]>;
  readonly portfolios?: { name: string; assetsWeights: number[] }[];
}

interface Matched {
  readonly file: FileHoldings;
  readonly holding: Holding;
  readonly asset: number;
}

/** The market of portfolios that come without one: every asset that they hold. */
export function marketOfHoldings(files: readonly FileHoldings[]): HeldMarket {
  const names = new Map<string, string>();
  for (const { name } of files.flatMap(({ holdings }) => holdings))
    if (!names.has(labelKey(name))) names.set(labelKey(name), name);
  return { names: [...names.values()], takesUnits: false };
}

function match(files: readonly FileHoldings[], names: readonly string[], tell: Tell): Matched[] {
  const [findLabel, findTicker] = [labelFinder(names), tickerFinder(names)];
  const loose = new Map<string, string>();
  const [riskless, lacking]: string[][] = [[], []];
  const matched = files.flatMap((file) =>
    file.holdings.flatMap((holding): Matched[] => {
      const { name, aliases, isCash, amounts } = holding;
      const find = (finder: (label: string) => number): number | undefined =>
        [name, ...aliases].map(finder).find((at) => at >= 0);
      const exact = find(findLabel);
      const asset = exact ?? (isCash ? undefined : find(findTicker));
      if (exact === undefined && asset !== undefined) loose.set(name, names[asset]);
      if (asset !== undefined) return [{ file, holding, asset }];
      const isEmpty = file.unit !== undefined && [...amounts.values()].every((amount) => amount === 0);
      (isCash || isEmpty ? riskless : lacking).push(name);
      return [];
    }),
  );
  if (lacking.length > 0) {
    throw unreadable(
      `The portfolio holds ${listOf([...new Set(lacking)], quote)}, which the market does not have; for ${quote(lacking[0])}, ${hintFor(lacking[0], names, 'assets')} ` +
        'Add each to the market, spell it as the market does, or delete its row. ' +
        'A download that does not name its asset goes by the name of its file.',
    );
  }
  if (loose.size > 0) tell('matched-loosely', { matches: [...loose] });
  if (riskless.length > 0) tell('cash-left-out', { names: [...new Set(riskless)] });
  return matched;
}

/** What a count of each asset is worth; 1 where the amounts stay as they are. */
function unitValues(
  counted: readonly Matched[],
  { names, lastPrices, takesUnits }: HeldMarket,
  tell: Tell,
): readonly number[] {
  if (counted.length === 0 || takesUnits) return names.map(() => 1);
  if (!lastPrices) {
    throw unreadable(
      `${quote(counted[0].file.title)} seems to count shares, and there is no history of prices to value them at. Send one beside it, or add a column "Market Value" or "Weight".`,
    );
  }
  const unpriced = counted.find(({ asset }) => !(lastPrices[asset] > 0));
  if (unpriced)
    throw unreadable(
      `${quote(names[unpriced.asset])} has no price to value its shares at. Add its prices, or delete its row.`,
    );
  tell('shares-valued', {});
  return lastPrices;
}

function amountsOf(
  files: readonly FileHoldings[],
  { takesUnits }: HeldMarket,
  tell: Tell,
): HoldingsFields['amounts'] {
  const kinds = files.map(({ unit }) => (unit === 'count' ? (takesUnits ? 'units' : 'money') : unit));
  const odd = kinds.findIndex((kind) => kind !== kinds[0]);
  if (odd >= 0) {
    throw unreadable(
      `${quote(files[0].title)} gives its amounts as ${kinds[0]}, and ${quote(files[odd].title)} as ${kinds[odd]}, so they cannot be added. Give all in one way.`,
    );
  }
  if (takesUnits && kinds[0] !== 'units') tell('amounts-as-units', {});
  return kinds[0];
}

/** One file's desks, or else the files. */
function weightsOf(
  files: readonly FileHoldings[],
  matched: readonly Matched[],
  market: HeldMarket,
  tell: Tell,
): HoldingsFields {
  const values = unitValues(
    matched.filter(({ file }) => file.unit === 'count'),
    market,
    tell,
  );
  const names = files.length > 1 ? files.map(({ title }) => title) : files[0].desks;
  if (names.length > LIMITS.desks || names.length * market.names.length > LIMITS.numbers)
    throw tooLarge(
      `There are ${names.length} portfolios of ${market.names.length} assets; the limit is ${LIMITS.desks} portfolios.`,
    );
  const books = new Map(names.map((name) => [name, market.names.map(() => 0)]));
  for (const { file, holding, asset } of matched) {
    for (const [desk, amount] of holding.amounts) {
      const book = books.get(files.length > 1 ? file.title : desk) ?? [];
      book[asset] += amount * (file.unit === 'count' ? values[asset] : 1);
    }
  }
  const portfolios = [...books].map(([name, assetsWeights]) => ({ name, assetsWeights }));
  return {
    amounts: amountsOf(files, market, tell),
    assetsWeights: market.names.map((_, asset) =>
      sum(portfolios.map(({ assetsWeights }) => assetsWeights[asset])),
    ),
    portfolios: portfolios.length > 1 ? portfolios : undefined,
  };
}

function groupsOf(
  matched: readonly Matched[],
  names: readonly string[],
  tell: Tell,
): HoldingsFields['groups'] {
  const groups = new Map<string, Set<number>>();
  for (const { holding, asset } of matched)
    for (const group of holding.groups)
      groups.set(group, (groups.get(group) ?? new Set<number>()).add(asset));
  let spare = `${ALL_ASSETS} (group)`;
  while (groups.has(spare)) spare += '+';
  if (groups.has(ALL_ASSETS)) tell('group-renamed', { name: spare });
  const entries = [...groups].map(
    ([name, members]) =>
      [name === ALL_ASSETS ? spare : name, ascending([...members]).map((asset) => names[asset])] as const,
  );
  // Unlike an assignment, this makes a name such as "__proto__" a key like any other.
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

function volatilitiesOf(
  matched: readonly Matched[],
  held: ReadonlySet<number>,
  names: readonly string[],
): number[] | undefined {
  const given = new Map<number, number>();
  for (const { holding, asset } of matched) {
    if (holding.volatility === undefined) continue;
    if ((given.get(asset) ?? holding.volatility) !== holding.volatility)
      throw unreadable(`The files give two volatilities for ${quote(names[asset])}. Keep one.`);
    given.set(asset, holding.volatility);
  }
  if (given.size === 0) return undefined;
  const lacking = names.filter((_, asset) => !given.has(asset) && (held.size === 0 || held.has(asset)));
  if (lacking.length > 0)
    throw unreadable(`The file gives no volatility for ${listOf(lacking, excerpt)}. Add them.`);
  return names.map((_, asset) => given.get(asset) ?? 0);
}

/** An asset that no portfolio lists is not held. */
export function holdingsFields(
  files: readonly FileHoldings[],
  market: HeldMarket,
  tell: Tell,
): HoldingsFields {
  const { names } = market;
  const matched = match(files, names, tell);
  const weighted = matched.filter(({ file }) => file.unit !== undefined);
  const books = files.filter(({ unit }) => unit !== undefined);
  const held = new Set(weighted.map(({ asset }) => asset));
  const assetsVolatilities = volatilitiesOf(matched, held, names);
  const absent = names.filter((_, asset) => !held.has(asset));
  if (books.length > 0 && absent.length > 0) {
    tell('not-held', { names: absent });
  }
  return {
    ...(books.length > 0 && weightsOf(books, weighted, market, tell)),
    assetsVolatilities,
    groups: groupsOf(matched, names, tell),
  };
}
