/** The service advises in the names of its fields. Here they become the page's controls, and each cure a button. */
import type { FileOptions, Refusal, Warning } from './api.ts';
import { inPlainWords } from './plain-words.ts';
import type { Study } from './study.ts';

export interface Cure {
  readonly label: string;
  readonly options?: FileOptions;
  readonly study?: Study;
}

export interface Advice {
  readonly text: string;
  readonly cures: readonly Cure[];
}

/** The label of each field's control. */
export const CONTROLS = {
  kind: 'Read as',
  dateOrder: 'Dates',
  decimal: 'Decimals',
  sheet: 'Sheet',
  table: 'Table',
  columns: 'Columns',
  groupBy: 'Sector column',
  encoding: 'Encoding',
  periodsPerYear: 'Frequency',
  covariancePeriodsPerYear: 'Covariances are',
  returnsInPercent: 'Returns are in percent',
  changes: 'Price changes',
  estimator: 'Estimator',
  sample: 'Period',
  historyWindow: 'Window',
  portfolioValue: 'Value of the book',
  valueAtRiskLimit: 'Limit',
  assetsGroup: 'Assets',
  otherGroup: 'Against',
  from: 'From',
  to: 'To',
  length: 'Periods',
};

export const CHOICES = {
  kind: {
    prices: 'prices',
    returns: 'returns',
    correlation: 'correlations',
    covariance: 'covariances',
    portfolio: 'holdings',
  },
  dateOrder: { dmy: 'Day first', mdy: 'Month first', ymd: 'Year first' },
  decimal: { point: 'Decimal point', comma: 'Decimal comma' },
};

const lookUp = (table: Record<string, string>, key: string): string | undefined =>
  Object.hasOwn(table, key) ? table[key] : undefined;

function optionCure(name: keyof typeof CHOICES, value: string, opening = ''): Cure | undefined {
  const words = lookUp(CHOICES[name], value);
  return words ? { label: opening + words, options: { [name]: value } } : undefined;
}

const when =
  (wanted: string, label: string, study: Study) =>
  (value: string): Cure | undefined =>
    value === wanted ? { label, study } : undefined;

const CURES: Record<string, (value: string) => Cure | undefined> = {
  kind: (value) => optionCure('kind', value, 'Read as '),
  dateOrder: (value) => optionCure('dateOrder', value),
  decimal: (value) => optionCure('decimal', value),
  encoding: (encoding) => ({ label: `Read as ${encoding}`, options: { encoding } }),
  sheet: (sheet) => (Number(sheet) ? { label: `Read sheet ${sheet}`, options: { sheet } } : undefined),
  table: (table) =>
    Number(table) ? { label: `Read table ${table}`, options: { table: Number(table) } } : undefined,
  periodsPerYear: (count) =>
    Number(count)
      ? { label: `Use ${count} periods a year`, study: { periodsPerYear: Number(count) } }
      : undefined,
  missing: when('complete', 'Use shared dates only', { missing: 'complete' }),
  estimator: when('ledoitWolf', 'Use Ledoit-Wolf', { estimator: 'ledoitWolf', decay: undefined }),
  repair: when('true', 'Repair the matrix', { repair: true }),
  changes: when('absolute', 'Use absolute changes', { changes: 'absolute' }),
  returnsInPercent: when('false', 'Read as fractions', { returnsInPercent: false }),
};

/** As in `add kind=returns`, `Set repair to true` or `missing: "complete"`. */
const SETTING = new RegExp(
  `(?:\\b([Aa]dd|[Ss]et) )?(?:the option )?\\b(${Object.keys(CURES).join('|')})(?:=|(?<=[Ss]et \\w+) to |: (?="|true))"?(\\w+(?:[.-]\\w+)*)"?(?: in the request)?`,
  'g',
);

/** A field that is named without a value. */
const FIELD = /\b(?:the option (\w+)|(?<=[Ss]et )(?:sheet|table|columns)(?= to)|[a-z]+(?:[A-Z][a-z]+)+)\b/g;

export function advise(message: string): Advice {
  const cures = new Map<string, Cure>();
  const text = inPlainWords(message)
    .replace(SETTING, (said, verb: string | undefined, field: string, value: string) => {
      const cure = CURES[field](value);
      if (!cure) return said;
      cures.set(cure.label, cure);
      return `${verb ? (/^[A-Z]/.test(verb) ? 'Choose ' : 'choose ') : ''}“${cure.label}”`;
    })
    .replace(FIELD, (said, option?: string) => {
      const control = lookUp(CONTROLS, option ?? said);
      return control ? `“${control}”` : said;
    });
  return { text, cures: [...cures.values()] };
}

/** For a warning of the files' reading, which a change of settings does not take back. */
export function isCured({ message }: Warning, study: Study): boolean {
  const isInForce = (settings: Study): boolean =>
    Object.entries(settings).every(([field, value]) => study[field as keyof Study] === value);
  return advise(message).cures.some((cure) => cure.study && isInForce(cure.study));
}

/** By the field at fault. */
const WAYS_OUT: Partial<Record<string, Cure>> = {
  sample: { label: 'Use the whole history', study: { sample: undefined } },
  estimator: { label: 'Use the sample estimator', study: { estimator: undefined, decay: undefined } },
  missing: { label: "Use each pair's own dates", study: { missing: undefined } },
  historyWindow: { label: 'Leave out the risk through time', study: { historyWindow: undefined } },
  shocks: { label: 'Leave out the shock', study: { shocks: undefined } },
};

export function adviseOnRefusal({ message, place }: Refusal): Advice {
  const control = place.map((step) => lookUp(CONTROLS, step)).findLast(Boolean);
  const { text, cures } = advise(message.replace(/^\/\S*: /, control ? `${control}: ` : ''));
  const wayOut = WAYS_OUT[place[0]];
  return { text, cures: wayOut ? [...cures, wayOut] : cures };
}
