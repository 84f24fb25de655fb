/** Which series of the market each position is a position in. */
import { group } from 'd3-array';
import type { Position, ValuationFields } from '../../../schemas/book.ts';
import { ALL_ASSETS } from '../../../schemas/primitives.ts';
import { ascending } from '../../engine/linalg/vector.ts';
import { messageIf, type Message } from '../../messages/message.ts';
import { labelFinder, labelKey } from '../../tables/values/labels.ts';
import { tickerFinder } from '../../tables/values/tickers.ts';
import type { Assets } from '../market/assets.ts';

/** What positions are valued by. */
export interface Quotes {
  readonly assets: Assets;
  /** Absent without a history of prices; NaN for an asset that has none. */
  readonly lastPrices?: ArrayLike<number>;
  /** Where the history is at hand: it tells how old those prices are. */
  readonly table?: { row(asset: number): Float64Array };
  readonly changes?: readonly string[];
}

export interface Match {
  readonly position: Position;
  /** Its own series, which has its price. */
  readonly own?: number;
  /** The series that it moves with: its proxy, or its own. Absent for cash, and for what the market lacks. */
  readonly asset?: number;
}

/** Finds holdings among the market's names, and remembers those that it found under another spelling. */
export class Matcher {
  private readonly names: readonly string[];
  private readonly findLabel: (label: string) => number;
  private findTicker?: (label: string) => number;
  /** The market's names that holdings have in that very spelling. */
  private readonly spellings = new Set<string>();
  private readonly loose = new Map<string, string>();

  constructor(names: readonly string[] = []) {
    this.names = names;
    this.findLabel = labelFinder(names);
  }

  /** By the first of a holding's labels that the market has. */
  exactly(labels: readonly string[]): number | undefined {
    return labels.map(this.findLabel).find((at) => at >= 0);
  }

  find(labels: readonly string[]): number | undefined {
    const exact = this.exactly(labels);
    if (exact !== undefined) this.spellings.add(this.names[exact]);
    if (exact !== undefined) return exact;
    const asset = labels.map((this.findTicker ??= tickerFinder(this.names))).find((at) => at >= 0);
    if (asset !== undefined) this.loose.set(labels[0], this.names[asset]);
    return asset;
  }

  /** "SAN.PA" and "SAN.MC" may each be taken for "SAN", but one of them is another firm. */
  notices(): Message[] {
    const matches = [...this.loose];
    const byName = group(matches, ([, name]) => name);
    const shared = matches.filter(
      ([held, name]) =>
        this.spellings.has(name) || byName.get(name)?.some(([other]) => labelKey(other) !== labelKey(held)),
    );
    return [
      ...messageIf(shared.length > 0, 'matched-loosely/shared', { matches: shared }),
      ...messageIf(shared.length === 0 && matches.length > 0, 'matched-loosely', { matches }),
    ];
  }
}

export function matchPositions(
  positions: readonly Position[],
  assets: Assets,
  { proxies = {} }: ValuationFields,
): { matches: Match[]; notices: Message[] } {
  const matcher = new Matcher(assets.names);
  const proxied = Object.keys(proxies);
  const findProxied = labelFinder(proxied);
  const standIns = new Map<string, string>();
  const matches = positions.map((position, at): Match => {
    const { asset: reference, name } = position;
    if (reference === undefined) return { position };
    const own =
      typeof reference === 'number' || !assets.names
        ? assets.indexOf(reference, ['positions', at, 'asset'])
        : matcher.find([reference]);
    const key = proxied[Math.max(findProxied(String(reference)), findProxied(name ?? ''))] as
      string | undefined;
    if (key === undefined) return { position, own, asset: own };
    standIns.set(key, proxies[key]);
    return {
      position,
      own,
      asset: matcher.find([proxies[key]]) ?? assets.indexOf(proxies[key], ['proxies', key]),
    };
  });
  return {
    matches,
    notices: [
      ...matcher.notices(),
      ...messageIf(standIns.size > 0, 'proxies-used', { proxies: [...standIns] }),
    ],
  };
}

export function groupsOf(matches: readonly Match[]): { groups: Map<string, number[]>; notices: Message[] } {
  const members = new Map<string, Set<number>>();
  for (const { position, asset } of matches)
    if (position.group !== undefined && asset !== undefined)
      members.set(position.group, (members.get(position.group) ?? new Set<number>()).add(asset));
  let spare = `${ALL_ASSETS} (group)`;
  while (members.has(spare)) spare += '+';
  return {
    groups: new Map(
      [...members].map(([name, each]) => [name === ALL_ASSETS ? spare : name, ascending([...each])]),
    ),
    notices: messageIf(members.has(ALL_ASSETS), 'group-renamed', { name: spare }),
  };
}
