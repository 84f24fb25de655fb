/** From dropped files to the page's data. The service reads and matches them; this only chooses which to send. */
import { attempt, Refusal, type Api, type FileOptions, type Schemas } from './api.ts';

type Reading = Schemas['ImportFileResponse'];

export interface Data extends Omit<Reading, 'files'> {
  readonly marketFiles: readonly File[];
  readonly holdingsFiles: readonly File[];
  readonly options: FileOptions;
  /** To show. A market without names has them made up. */
  readonly names: string[];
  /** Whether weights or volatilities were typed over those of the files. */
  readonly isEdited?: boolean;
}

export function historyOf({ market }: Data): (number | null)[][] | undefined {
  return market.assetsPrices ?? market.assetsReturns;
}

export function filesOf(data?: Data): File[] {
  return data ? [...data.marketFiles, ...data.holdingsFiles] : [];
}

async function read(api: Api, files: readonly File[], options: FileOptions): Promise<Data> {
  const { files: kinds, ...reading } = await api.import(files, options);
  const { assetsNames, assetsCorrelationMatrix, assetsCovarianceMatrix, assetsPrices, assetsReturns } =
    reading.market;
  const rows = assetsCorrelationMatrix ?? assetsCovarianceMatrix ?? assetsPrices ?? assetsReturns ?? [];
  return {
    ...reading,
    marketFiles: files.filter((_, at) => kinds[at].kind !== 'portfolio'),
    holdingsFiles: files.filter((_, at) => kinds[at].kind === 'portfolio'),
    options,
    names: assetsNames ?? rows.map((_, at) => `Asset ${at + 1}`),
  };
}

/** New holdings replace the old holdings, and a new market the old market. The other half stays. */
export async function loadData(
  api: Api,
  files: readonly File[],
  options: FileOptions,
  old?: Data,
): Promise<Data> {
  const alone = await attempt(read(api, files, options));
  const withOld = (kept: readonly File[]): Promise<Data> =>
    read(api, [...kept, ...files], { ...old?.options, ...options });
  if (alone instanceof Refusal) {
    // Counts of shares can be read only beside their prices.
    if (!old?.market.assetsPrices || !alone.message.includes('count shares')) throw alone;
    return withOld(old.marketFiles);
  }
  if (alone.marketFiles.length === 0) return old?.marketFiles.length ? withOld(old.marketFiles) : alone;
  if (alone.holdingsFiles.length > 0 || !old?.holdingsFiles.length) return alone;

  const { groupBy } = old.options;
  const both = await attempt(read(api, [...files, ...old.holdingsFiles], { groupBy, ...options }));
  if (!(both instanceof Refusal)) return both;
  const message = `The holdings do not fit this market, and were set aside. ${both.message}`;
  return {
    ...alone,
    warnings: [
      { code: 'holdings-set-aside', level: 'caution', message, summary: message },
      ...alone.warnings,
    ],
  };
}
