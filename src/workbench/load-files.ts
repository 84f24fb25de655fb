/** From dropped files to a market. The service reads them; this only puts the readings together. */
import { Refusal, type Api, type FileOptions, type Schemas } from './api.ts';
import type { Market } from './market.ts';

type Fields = Schemas['ImportFileResponse']['market'];

export interface Upload {
  readonly files: readonly File[];
  readonly options: FileOptions;
  readonly periodsPerYear?: number;
}

export const FREQUENCIES = new Map([
  [252, 'daily'],
  [52, 'weekly'],
  [12, 'monthly'],
  [4, 'quarterly'],
  [1, 'yearly'],
]);

const STAND_IN_VOLATILITY = 0.2;
const YEAR_MS = 365.25 * 86_400_000;

function likeliestFrequency(dates: readonly string[] = []): number {
  const perYear =
    ((dates.length - 1) * YEAR_MS) / (Date.parse(dates.at(-1) ?? '') - Date.parse(dates[0])) || 252;
  const miss = (periods: number): number => Math.abs(Math.log(periods / perYear));
  return [...FREQUENCIES.keys()].sort((a, b) => miss(a) - miss(b))[0];
}

const assumed = (code: string, message: string): Schemas['Warning'] => ({ code, message });

async function withMarket(
  api: Api,
  old: Market,
  fields: Fields,
  { periodsPerYear: chosen }: Upload,
): Promise<Market> {
  const isHistory = (fields.assetsPrices ?? fields.assetsReturns) !== undefined;
  const periodsPerYear = isHistory ? (chosen ?? likeliestFrequency(fields.dates)) : undefined;
  const estimate = fields.assetsCorrelationMatrix
    ? { assetsCorrelationMatrix: fields.assetsCorrelationMatrix, assetsVolatilities: undefined, warnings: [] }
    : await api.post('/correlation/matrix', { ...fields, periodsPerYear });
  const { assetsCorrelationMatrix: matrix, assetsVolatilities, warnings } = estimate;
  const notes = [
    ...warnings,
    assumed('weights', 'The weights start equal. Edit them below, or drop a portfolio file.'),
  ];
  if (periodsPerYear)
    notes.push(assumed('frequency', `The history was taken as ${FREQUENCIES.get(periodsPerYear)}.`));
  if (!assetsVolatilities)
    notes.push(
      assumed(
        'volatilities',
        `Correlations give no volatilities, so each starts at ${100 * STAND_IN_VOLATILITY}%.`,
      ),
    );
  return {
    ...old,
    names: fields.assetsNames ?? matrix.map((_, at) => `Asset ${at + 1}`),
    matrix,
    weights: matrix.map(() => 1 / matrix.length),
    volatilities: assetsVolatilities ?? matrix.map(() => STAND_IN_VOLATILITY),
    group: [1, 2].slice(0, matrix.length),
    notes,
  };
}

function withPortfolio(
  market: Market,
  { assetsNames: held = [], assetsWeights, assetsVolatilities }: Fields,
): Market {
  const positions = held.map((name) => {
    const exact = market.names.indexOf(name);
    const at =
      exact >= 0 ? exact : market.names.findIndex((known) => known.toLowerCase() === name.toLowerCase());
    if (at < 0)
      throw new Refusal(
        `The portfolio holds "${name}", which the market does not have. Load its market first.`,
      );
    return at;
  });
  const replaced = [assetsWeights && 'weights', assetsVolatilities && 'volatilities'];
  const notes = market.notes.filter(({ code }) => !replaced.includes(code));
  const unlisted = market.names.filter((_, at) => !positions.includes(at));
  if (assetsWeights && unlisted.length > 0) {
    const count = `${unlisted.length} of the ${market.names.length} assets`;
    notes.push(
      assumed(
        'weights',
        `The portfolio does not list ${count}, such as "${unlisted[0]}". Their weight is 0.`,
      ),
    );
  }
  return {
    ...market,
    weights: market.weights.map((old, at) =>
      assetsWeights ? (assetsWeights[positions.indexOf(at)] ?? 0) : old,
    ),
    volatilities: market.volatilities.map((old, at) => assetsVolatilities?.[positions.indexOf(at)] ?? old),
    notes,
  };
}

export async function loadFiles(api: Api, old: Market, upload: Upload): Promise<Market> {
  const readings = await Promise.all(
    upload.files.map(async (file) => ({ ...(await api.import(file, upload.options)), title: file.name })),
  );
  const markets = readings.filter(({ kind }) => kind !== 'portfolio');
  if (markets.length > 1)
    throw new Refusal('Several of these files hold a market. Drop one, and perhaps a portfolio.');
  let market = old;
  for (const { market: fields, title } of markets)
    market = { ...(await withMarket(api, old, fields, upload)), title };
  for (const { kind, market: fields } of readings)
    if (kind === 'portfolio') market = withPortfolio(market, fields);
  return { ...market, notes: [...readings.flatMap(({ warnings }) => warnings), ...market.notes] };
}
