/** The loaded assets, as every part of the page needs them. They count from 0 here. */
import { createContext } from 'preact';
import { useContext, useMemo, useState } from 'preact/hooks';
import { byCluster, byGroup, type Arrangement } from '../charts/order.ts';
import type { Data } from './data.ts';
import type { Group } from './study.ts';

export const ORDERS = { file: 'As in the file', sector: 'By sector', cluster: 'By cluster' };

export interface Market {
  readonly names: string[];
  /** How a request refers to each asset: by name, if the files gave any. */
  readonly references: readonly (string | number)[];
  readonly sectors: ReadonlyMap<string, number[]>;
  readonly membersOf: (group: Group) => number[];
  readonly order: keyof typeof ORDERS;
  readonly setOrder: (order: keyof typeof ORDERS) => void;
  readonly arrangement: Arrangement;
}

export const MarketContext = createContext<Market | undefined>(undefined);

export function useMarket(): Market {
  const market = useContext(MarketContext);
  if (!market) throw new Error('No market is loaded.');
  return market;
}

export function useMarketOf(
  { names, market }: Data,
  groups: Record<string, (string | number)[]> | undefined,
  today?: number[][],
): Market {
  const [order, setOrder] = useState<Market['order']>(groups ? 'sector' : 'file');
  return useMemo(() => {
    const all = names.map((_, at) => at);
    const places = new Map(names.map((name, at) => [name, at]));
    const listed = (list: readonly (string | number)[]): number[] =>
      list
        .map((asset) => (typeof asset === 'number' ? asset - 1 : (places.get(asset) ?? -1)))
        .filter((at) => at in names);
    const sectors = new Map(Object.entries(groups ?? {}).map(([name, members]) => [name, listed(members)]));
    return {
      names,
      references: market.assetsNames ?? all.map((at) => at + 1),
      sectors,
      membersOf: (group) =>
        typeof group !== 'string' ? listed(group) : group === 'all' ? all : (sectors.get(group) ?? []),
      order,
      setOrder,
      arrangement:
        order === 'cluster' && today
          ? byCluster(names.length, (i, j) => today[i][j])
          : byGroup(names.length, order === 'sector' ? sectors : []),
    };
  }, [names, groups, order, today]);
}
