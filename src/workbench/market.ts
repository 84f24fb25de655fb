/** The loaded assets, as every part of the page needs them. They count from 0 here. */
import { createContext } from 'preact';
import { useContext, useMemo, useRef, useState } from 'preact/hooks';
import { byCluster, byGroup, type Arrangement } from '../charts/order.ts';
import type { Data } from './data.ts';
import type { Book, Group } from './study.ts';

export const ORDERS = { file: 'As in the file', sector: 'By sector', cluster: 'By cluster' };

export interface Market {
  readonly names: string[];
  /** How a request refers to each asset: by name, if the files gave any. */
  readonly references: readonly (string | number)[];
  readonly sectors: ReadonlyMap<string, number[]>;
  /** The sectors, and for a book with shorts its two sides. */
  readonly groups: ReadonlyMap<string, number[]>;
  readonly membersOf: (group: Group) => number[];
  /** Today's correlations, as last estimated. */
  readonly today?: number[][];
  /** Of the whole book. */
  readonly weights: readonly number[];
  /** By the book or by a desk. */
  readonly held: number[];
  /** Where a question about a group starts: the largest sector, or else the first few assets that are held. */
  readonly usualGroup: Group;
  readonly order: keyof typeof ORDERS;
  readonly setOrder: (order: keyof typeof ORDERS) => void;
  readonly arrange: (assets: readonly number[]) => Arrangement;
}

export const MarketContext = createContext<Market | undefined>(undefined);

export function useMarket(): Market {
  const market = useContext(MarketContext);
  if (!market) throw new Error('No market is loaded.');
  return market;
}

/** The service's book is the one that counts. Until the first is in, the files' own stands for it. */
export function useMarketOf(data: Data, current?: Book): Market {
  const last = useRef(current);
  const book = (last.current = current ?? last.current);
  const [chosenOrder, setOrder] = useState<Market['order']>();
  return useMemo(() => {
    const { names, market } = data;
    const { groups: named, portfolios, assetsWeights } = book ?? { ...data, ...market };
    const all = names.map((_, at) => at);
    const places = new Map(names.map((name, at) => [name, at]));
    const listed = (list: readonly (string | number)[]): number[] =>
      list
        .map((asset) => (typeof asset === 'number' ? asset - 1 : (places.get(asset) ?? -1)))
        .filter((at) => at in names);
    const sectors = new Map(Object.entries(named ?? {}).map(([name, members]) => [name, listed(members)]));
    const desks = portfolios?.map((desk) => desk.assetsWeights) ?? [assetsWeights ?? all.map(() => 1)];
    const weights = all.map((at) => desks.reduce((sum, desk) => sum + desk[at], 0));
    const held = all.filter((at) => desks.some((desk) => desk[at] !== 0));
    const [long, short] = [1, -1].map((side) => all.filter((at) => side * weights[at] > 0));
    const groups = new Map([
      ...sectors,
      ...Object.entries(short.length > 0 ? { long, short } : {}),
      ...sectors,
    ]);
    const references = market.assetsNames ?? all.map((at) => at + 1);
    const [largest] = [...sectors].sort(([, a], [, b]) => b.length - a.length);
    const order = chosenOrder ?? (sectors.size > 0 ? 'sector' : 'file');
    const today = book?.assetsCorrelationMatrix;
    return {
      ...{ names, references, sectors, groups, today, weights, held, order, setOrder },
      membersOf: (group) =>
        typeof group !== 'string' ? listed(group) : group === 'all' ? all : (groups.get(group) ?? []),
      usualGroup: largest?.[1].length > 1 ? largest[0] : held.slice(0, 3).map((at) => references[at]),
      arrange(assets): Arrangement {
        const shown = new Set(assets);
        if (order !== 'cluster' || !today)
          return byGroup(names.length, order === 'sector' ? sectors : [], (asset) => shown.has(asset));
        const { order: leaves } = byCluster(assets.length, (i, j) => today[assets[i]][assets[j]]);
        return { order: leaves.map((at) => assets[at]) };
      },
    };
  }, [data, book?.assetsCorrelationMatrix, chosenOrder]);
}
