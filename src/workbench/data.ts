/** From dropped files to the page's data. The service reads and matches them; this only chooses which to send. */
import { attempt, Refusal, type Api, type Reading } from './api.ts';

export interface Data extends Reading {
  /** In the order of `files`, which says what each holds. */
  readonly uploads: readonly File[];
  /** The request that they were read with, as JSON. */
  readonly readWith: string;
  /** To show. A market without names has them made up. */
  readonly names: string[];
  /** Over the files'. They are in the market's order, which next month's may not have, so no study keeps them. */
  readonly typedVolatilities?: number[];
}

export function historyOf({ market }: Data): (number | null)[][] | undefined {
  return market.assetsPrices ?? market.assetsReturns;
}

export function filesOf(data: Data | undefined, half: 'market' | 'holdings'): File[] {
  const isWanted = (at: number): boolean => (data?.files[at].kind === 'portfolio') === (half === 'holdings');
  return data?.uploads.filter((_, at) => isWanted(at)) ?? [];
}

export async function readData(api: Api, uploads: readonly File[], request: object): Promise<Data> {
  const reading = await api.import(uploads, request);
  const { assetsNames, assetsCorrelationMatrix, assetsCovarianceMatrix, assetsPrices, assetsReturns } =
    reading.market;
  const rows = assetsCorrelationMatrix ?? assetsCovarianceMatrix ?? assetsPrices ?? assetsReturns ?? [];
  const names = assetsNames ?? rows.map((_, at) => `Asset ${at + 1}`);
  return { ...reading, uploads, readWith: JSON.stringify(request), names };
}

/** New holdings replace the old holdings, and a new market the old market. The other half stays. */
export async function loadData(api: Api, files: readonly File[], request: object, old?: Data): Promise<Data> {
  const [market, holdings] = [filesOf(old, 'market'), filesOf(old, 'holdings')];
  const alone = await attempt(readData(api, files, request));
  if (alone instanceof Refusal) {
    // Some files, such as counts of shares, can be read only beside the other half.
    for (const half of ['market', 'holdings'] as const) {
      const kept = filesOf(old, half);
      const both = kept.length > 0 ? await attempt(readData(api, [...kept, ...files], request)) : alone;
      if (!(both instanceof Refusal) && filesOf(both, half).length === kept.length) return both;
    }
    throw alone;
  }
  if (alone.kind === 'portfolio')
    return market.length > 0 ? readData(api, [...market, ...files], request) : alone;
  if (filesOf(alone, 'holdings').length > 0 || holdings.length === 0) return alone;
  // Holdings of which the new market has none are set aside.
  const both = await attempt(readData(api, [...files, ...holdings], request));
  return both instanceof Refusal || !both.market.assetsWeights?.some(Boolean) ? alone : both;
}
