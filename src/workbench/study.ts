/** A study is a request for /stress/var without its data. Here the two are put together, and taken apart. */
import { attempt, Refusal, type Api, type Call, type RequestOf, type Schemas } from './api.ts';
import { historyOf, type Data } from './data.ts';

export type Scenario = Schemas['Scenario'];
export type Target = Schemas['Target'];
export type Group = NonNullable<Target['assetsGroup']>;
export type FullRequest = RequestOf<'/stress/var'>;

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
const ESTIMATE_FIELDS = [
  'periodsPerYear',
  'sample',
  'estimator',
  'decay',
  'missing',
  'changes',
  'returnsInPercent',
] as const;

export type Study = Partial<Omit<FullRequest, (typeof DATA_FIELDS)[number]>> & {
  reading?: Schemas['Reading'];
};
export type WholeStudy = Study & Required<Pick<Study, 'scenarios' | 'confidenceLevel' | 'horizonDays'>>;

/** Today's correlations, and a book with its measure: all that a route needs that does not look at the history. */
export type Book = Omit<RequestOf<'/stress/pairs'>, 'limit' | 'assetsCorrelationMatrix'> & {
  assetsCorrelationMatrix: number[][];
};

export const STAND_IN_VOLATILITY = 0.2;
export const SHORTEST_WINDOW = 3;

function without<Whole extends object, Key extends string>(
  whole: Whole,
  keys: readonly Key[],
): Omit<Whole, Key> {
  return Object.fromEntries(Object.entries(whole).filter(([key]) => !keys.includes(key as Key))) as Omit<
    Whole,
    Key
  >;
}

/** Whether the weights are shares of a value. Money is never multiplied by one. */
export function needsValue({ amounts = 'shares' }: Data): boolean {
  return amounts === 'shares';
}

/** Moves and volatilities are then in the series' own units, not in percent. */
export function hasAbsoluteChanges({ market }: Data, { changes = market.changes }: Study): boolean {
  return changes === 'absolute';
}

/** Counts of shares were read as units beside absolute changes, and as money beside the others, and mean nothing else. */
export function changesFor({ amounts, warnings }: Data): NonNullable<Study['changes']>[] {
  if (amounts === 'units') return ['absolute'];
  return warnings.some(({ code }) => code === 'shares-valued')
    ? ['simple', 'log']
    : ['simple', 'log', 'absolute'];
}

/** Without the settings that this data has no use for. */
export function fitted(study: WholeStudy, data: Data): WholeStudy {
  const { assetsPrices, assetsReturns, assetsCovarianceMatrix, assetsVolatilities } = data.market;
  const looksBack =
    study.historyWindow ??
    study.scenarios.some((scenario) => 'volatilities' in scenario && scenario.volatilities === 'then');
  const unused = [
    ...(historyOf(data) ? [] : [...ESTIMATE_FIELDS, 'historyWindow']),
    (!assetsPrices || !changesFor(data).includes(study.changes ?? 'simple')) && 'changes',
    !assetsReturns && 'returnsInPercent',
    (!assetsCovarianceMatrix || assetsVolatilities) && 'covariancePeriodsPerYear',
    assetsVolatilities && !looksBack && 'periodsPerYear',
    !needsValue(data) && 'portfolioValue',
  ];
  return without(
    study,
    unused.filter((field) => typeof field === 'string'),
  ) as WholeStudy;
}

/** The fields that today's correlations depend on. */
export function estimateSettings(study: Study): Study {
  const fields = [...ESTIMATE_FIELDS, 'covariancePeriodsPerYear', 'repair'] as const;
  return Object.fromEntries(
    fields.flatMap((field) => (study[field] === undefined ? [] : [[field, study[field]]])),
  );
}

export function marketFields({ market }: Data): Omit<Data['market'], 'assetsWeights' | 'assetsVolatilities'> {
  return without(market, ['assetsWeights', 'assetsVolatilities']);
}

type Holdings = Pick<FullRequest, 'assetsWeights' | 'assetsVolatilities' | 'groups' | 'portfolios'>;

/** For what is needed, and no file gave. */
export function standIns({ market, names }: Data): Holdings {
  const { assetsWeights, assetsVolatilities, assetsCorrelationMatrix } = market;
  return {
    ...(!assetsWeights && { assetsWeights: names.map(() => 1 / names.length) }),
    ...(assetsCorrelationMatrix &&
      !assetsVolatilities && { assetsVolatilities: names.map(() => STAND_IN_VOLATILITY) }),
  };
}

export function holdingsFields(data: Data): Holdings {
  const {
    market: { assetsWeights, assetsVolatilities },
    groups,
    portfolios,
  } = data;
  return {
    ...(portfolios ? { portfolios } : { assetsWeights }),
    assetsVolatilities,
    groups,
    ...standIns(data),
  };
}

/** The study beside the files themselves, as curl would send it. Once something is typed over them, their data go as JSON. */
export function studyCall(data: Data, study: Study): Call<'/stress/var'> {
  const path = '/stress/var';
  if (!data.isEdited) return { path, request: { ...standIns(data), ...study }, files: data.uploads };
  const given = Object.entries(study).filter(([field, value]) => value !== undefined && field !== 'reading');
  return { path, request: { ...marketFields(data), ...holdingsFields(data), ...Object.fromEntries(given) } };
}

/** The fields that bear on how files are read. */
export function readingRequest({ reading, changes, returnsInPercent }: Study): object {
  return { reading, changes, returnsInPercent };
}

export function isStudyFile({ name }: File): boolean {
  return name.toLowerCase().endsWith('.json');
}

/** What a study leaves out has the service's default, not the page's, so that curl gives the same figures. */
const LEFT_OUT: Study = {
  scenarios: [],
  confidenceLevel: 0.95,
  horizonDays: 1,
  portfolioValue: 1,
  sample: undefined,
  historyWindow: undefined,
};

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
  return { ...LEFT_OUT, ...study };
}
