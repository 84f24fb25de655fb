/** A study is a request for /stress/var without its data. Here the two are put together, and taken apart. */
import { attempt, Refusal, type Api, type Call, type RequestOf, type Schemas } from './api.ts';
import { historyOf, type Data } from './data.ts';

export type Scenario = Schemas['Scenario'];
export type Target = Schemas['Target'];
export type Group = NonNullable<Target['assetsGroup']>;
type FullRequest = RequestOf<'/stress/var'>;

const DATA_FIELDS = [
  'assets',
  'assetsNames',
  'dates',
  'assetsCorrelationMatrix',
  'assetsCovarianceMatrix',
  'assetsPrices',
  'assetsReturns',
  'assetsWeights',
  'assetsVolatilities',
  'portfolios',
] as const;
const HISTORY_FIELDS = [
  'periodsPerYear',
  'frequency',
  'sample',
  'estimator',
  'decay',
  'missing',
  'changes',
  'historyWindow',
  'backtest',
];
/** These bear on what files hold, or on the study that suits them. */
const READING_FIELDS = [
  'reading',
  'changes',
  'returnsInPercent',
  'periodsPerYear',
  'frequency',
  'repeatedPrices',
  'baseCurrency',
  'exchangeRates',
  'proxies',
] as const;

export type Study = Partial<Omit<FullRequest, (typeof DATA_FIELDS)[number]>> & {
  reading?: Schemas['Reading'];
};
export type WholeStudy = Omit<Study, 'scenarios'> & { scenarios: Scenario[] };

/** Today's correlations, and a book with its measure: all that a route needs that does not look at the history. */
export type Book = Omit<RequestOf<'/stress/pairs'>, 'limit' | 'assetsCorrelationMatrix'> & {
  assetsCorrelationMatrix: number[][];
};

export const STAND_IN_VOLATILITY = 0.2;
export const SHORTEST_WINDOW = 3;

/** Up to here every scenario's matrix is asked for with its figures. Above, they would be most of the answer. */
export const MOST_ASSETS_WITH_MATRICES = 100;

export function without<Whole extends object, Key extends string>(
  whole: Whole,
  keys: readonly Key[],
): Omit<Whole, Key> {
  return Object.fromEntries(Object.entries(whole).filter(([key]) => !keys.includes(key as Key))) as Omit<
    Whole,
    Key
  >;
}

export function needsHistory({ method }: Pick<Scenario, 'method'>): boolean {
  return method === 'historical' || method === 'worstWindow' || method === 'plausible';
}

/** Whether the weights are shares of a value. Money is never multiplied by one. */
export function needsValue({ amounts = 'shares' }: Data): boolean {
  return amounts === 'shares';
}

/** Its moves and its volatility are then in the series' own units, not in percent. */
export function hasAbsoluteChanges(
  { market }: Data,
  { changes = market.changes }: Study,
  asset: string,
): boolean {
  return (typeof changes === 'object' ? changes[asset] : changes) === 'absolute';
}

/** With its scenarios listed, and without the settings that this data has no use for. */
export function fitted({ scenarios = [], ...settings }: Study, data: Data): WholeStudy {
  const { assetsPrices, assetsReturns, assetsCovarianceMatrix } = data.market;
  const unused = [
    ...(historyOf(data) ? [] : HISTORY_FIELDS),
    ...(assetsPrices ? [] : ['repeatedPrices']),
    ...(assetsReturns ? [] : ['returnsInPercent']),
    ...(assetsCovarianceMatrix ? [] : ['covariancePeriodsPerYear']),
    ...(needsValue(data) ? [] : ['portfolioValue']),
  ];
  return {
    ...without(settings, unused),
    scenarios: scenarios === 'standard' ? (data.study?.scenarios ?? []) : scenarios,
  };
}

const FREQUENCIES = { weekly: 52, monthly: 12 };

export function periodsPerYearOf(data: Data, { frequency, periodsPerYear }: Study): number | undefined {
  return frequency ? FREQUENCIES[frequency] : (periodsPerYear ?? data.periodsPerYear);
}

/** Every length counts returns, so at another frequency it is counted anew, and half a year stays half a year. */
export function atFrequency(study: Study, frequency: Study['frequency'], data: Data): Study {
  const ratio = (periodsPerYearOf(data, { frequency }) ?? 1) / (periodsPerYearOf(data, study) ?? 1);
  const recount = (periods: number): number => Math.max(SHORTEST_WINDOW, Math.round(periods * ratio));
  const { sample, historyWindow, backtest, scenarios } = study;
  return {
    ...without(study, ['periodsPerYear']),
    frequency,
    ...(sample?.last && { sample: { ...sample, last: recount(sample.last) } }),
    ...(historyWindow && { historyWindow: recount(historyWindow) }),
    ...(backtest?.window && { backtest: { window: recount(backtest.window) } }),
    ...(Array.isArray(scenarios) && {
      scenarios: scenarios.map((each) =>
        'length' in each && each.length ? { ...each, length: recount(each.length) } : each,
      ),
    }),
  };
}

/** For what is needed, and neither a file nor the user gave. */
export function standIns(
  { market, names, typedVolatilities }: Data,
  { positions }: Study,
): Pick<FullRequest, 'assetsWeights' | 'assetsVolatilities'> {
  const lacksVolatilities =
    market.assetsCorrelationMatrix && !(market.assetsVolatilities ?? typedVolatilities);
  return {
    ...(!market.assetsWeights && !positions && { assetsWeights: names.map(() => 1 / names.length) }),
    ...(lacksVolatilities && { assetsVolatilities: names.map(() => STAND_IN_VOLATILITY) }),
  };
}

/** The study beside the files themselves, as curl would send it. */
export function studyCall(data: Data, study: Study): Call<'/stress/var'> {
  const request = { assetsVolatilities: data.typedVolatilities, ...standIns(data, study), ...study };
  return { path: '/stress/var', request, files: data.uploads };
}

/** A holding without prices stops no reading: the study has to settle it. */
export function readingRequest(study: Study): object {
  return { ...Object.fromEntries(READING_FIELDS.map((field) => [field, study[field]])), ifUnpriced: 'omit' };
}

export function isStudyFile({ name }: File): boolean {
  return name.toLowerCase().endsWith('.json');
}

export async function readStudy(api: Api, file: File): Promise<Study> {
  const refuse = (cause: string): Refusal =>
    new Refusal(`${file.name} is not a study. ${cause}`, { status: 400 });
  let parsed: unknown;
  try {
    parsed = JSON.parse(await file.text());
  } catch {
    throw refuse('It is not JSON.');
  }
  if (typeof parsed !== 'object' || parsed === null || Array.isArray(parsed))
    throw refuse('It is not a JSON object.');
  const study: Study = without(parsed, DATA_FIELDS);
  // The service checks the fields first, and only then misses the data, which is a fault of no one field.
  const verdict = await attempt(api.post('/stress/var', without(study, ['reading'])));
  if (verdict instanceof Refusal && verdict.place.length > 0)
    throw refuse(`${verdict.place.join('/')}: ${verdict.message}`);
  return study;
}
