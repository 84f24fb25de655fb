/** The service's warnings and refusals, fitted to the page: they point into the study, and their cures change it. */
import { applyPatch, type Operation } from 'fast-json-patch';
import { Refusal, type Schemas, type Warning } from './api.ts';
import type { Study } from './study.ts';

export type Cure = Schemas['Cure'];

/** The label of each field's control. */
export const CONTROLS = {
  periodsPerYear: 'The files are',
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

/** A study can do without these fields, so leaving one out is a way past any refusal of it. */
const WAYS_OUT = new Map([
  ['sample', 'Use the whole history'],
  ['historyWindow', 'Leave out the risk through time'],
  ['backtest', 'Leave out the backtest'],
  ['shocks', 'Leave out the shock'],
]);

const fieldOf = ({ path }: Cure['patch'][0]): string => path.split('/')[1];

export const isCaution = ({ level }: Warning): boolean => level === 'caution';
export const isOfBacktest = ({ code }: Warning): boolean => code === 'backtest-rejected';

/** The cautions that another reading of the files would cure. */
export function doubtsAmong(warnings: readonly Warning[] = []): Warning[] {
  return warnings.filter(
    (each) => isCaution(each) && each.cures?.some(({ patch }) => fieldOf(patch[0]) === 'reading'),
  );
}

/** The sentence for a fault in one field has that field for its subject, so it needs the field's control above it. */
export function adviceOn({ message, problem, place }: Refusal): {
  control?: string;
  summary: string;
  cures: Cure[];
} {
  const control = Object.entries(CONTROLS).find(([field]) => field === place.at(-1))?.[1];
  const { cures = [] } = problem;
  const [label, path] = [WAYS_OUT.get(place[0]), `/${place[0]}`];
  const isOffered = cures.some(({ patch: [step] }) => step.op === 'remove' && step.path === path);
  const wayOut: Cure[] = label && !isOffered ? [{ label, patch: [{ op: 'remove', path }] }] : [];
  return { control, summary: message, cures: [...cures, ...wayOut] };
}

/** The fields of the study that a cure changes. One that it removes is undefined. */
export function curedFields(study: Study, { patch }: Cure): Study {
  const copy = JSON.parse(JSON.stringify(study)) as Record<string, unknown>;
  const cured = applyPatch(copy, structuredClone(patch) as Operation[]).newDocument;
  return Object.fromEntries(patch.map(fieldOf).map((field) => [field, cured[field]]));
}

/**
 * A call has only some of the study's scenarios, and its cures count those. One that reshapes the call is dropped.
 * `places` has the place in the study of each, or -1 where it is there no longer.
 */
function curesInStudy(cures: Cure[] | undefined, places: readonly number[]): Cure[] | undefined {
  const isOfCall = ({ path }: Cure['patch'][0]): boolean =>
    path === '/scenarios' || path === '/includeMatrices';
  const ofStudy = cures?.filter(({ patch }) => !patch.some(isOfCall));
  return ofStudy?.map(({ label, patch }) => ({
    label,
    patch: patch.flatMap((step) => {
      const [, field, at, ...rest] = step.path.split('/');
      if (field !== 'scenarios') return [step];
      const place = places[Number(at)];
      return place >= 0 ? [{ ...step, path: ['', field, place, ...rest].join('/') }] : [];
    }),
  }));
}

/** From 0. None for a warning that holds today too. */
export function scenariosOf({ scenario, scenarios = scenario ? [scenario] : [] }: Warning): number[] {
  return scenarios.map((position) => position - 1);
}

export function warningInStudy(warning: Warning, places: readonly number[]): Warning {
  const scenarios = scenariosOf(warning).map((at) => places[at] + 1);
  return { ...warning, scenario: scenarios[0], scenarios, cures: curesInStudy(warning.cures, places) };
}

export function refusalInStudy({ message, problem }: Refusal, places: readonly number[]): Refusal {
  return new Refusal(message, { ...problem, cures: curesInStudy(problem.cures, places) });
}

/** What several calls say alike is said once. */
export function distinctWarnings(warnings: readonly Warning[]): Warning[] {
  return [...new Map(warnings.map((warning) => [warning.summary, warning])).values()];
}
