/** The market of a request, in any of its four forms, as correlations and volatilities. */
import type { MarketFields } from '../../schemas/market.ts';
import { Problem } from '../../schemas/problem.ts';
import type { Warning } from '../../schemas/results.ts';
import { splitCovariance } from '../../src/engine/correlation/covariance.ts';
import { diagnose, type Diagnostics } from '../../src/engine/correlation/diagnostics.ts';
import { estimateCorrelations } from '../../src/engine/correlation/estimation.ts';
import { inspectCells, type Inspection } from '../../src/engine/correlation/inspection.ts';
import type { Matrix } from '../../src/engine/linalg/matrix.ts';
import type { Notice } from '../../src/engine/notices.ts';
import { exactlyOne, refuseStray } from '../operation/choice.ts';
import { Assets } from './assets.ts';
import { readHistory, type History } from './history.ts';
import { fillTriangle, isRepairable, isValid, refuseMatrix, repairMatrix } from './matrices.ts';

const FORMS = ['assetsCorrelationMatrix', 'assetsCovarianceMatrix', 'assetsReturns', 'assetsPrices'] as const;
export type MarketForm = (typeof FORMS)[number];

/** The market as it was sent: its matrix may be anything. */
export interface RawMarket {
  readonly form: MarketForm;
  readonly assets: Assets;
  readonly inspection: Inspection;
  /** Annual, where known. */
  readonly volatilities?: Float64Array;
  /** Volatilities over any one period, where known: enough when only their ratios matter. */
  readonly relativeVolatilities?: Float64Array;
  readonly history?: History;
  /** As it was sent, with a triangle filled in. */
  readonly covariance?: Matrix;
  readonly notices: readonly Notice[];
}

export interface Market extends Omit<RawMarket, 'inspection'> {
  readonly baseline: Matrix;
  readonly diagnostics: { readonly input: Diagnostics; readonly original?: Diagnostics };
}

export function marketTable(request: Partial<MarketFields>): { form: MarketForm; table: Matrix } {
  const { name, value } = exactlyOne(request, FORMS);
  return { form: name, table: value };
}

export function assetsOf(
  { assets: stated, assetsNames, groups }: Partial<MarketFields>,
  form: string,
  table: Matrix,
): Assets {
  const check = (count: number | undefined, field: string, verb: string): void => {
    if (count === undefined || count === table.rows) return;
    const advice =
      count === table.columns ? 'Send one list per asset, not one row per date.' : 'Make them agree.';
    throw Problem.at([field], `${verb} ${count} assets, but ${form} has ${table.rows}. ${advice}`);
  };
  check(stated, 'assets', 'Says');
  check(assetsNames?.length, 'assetsNames', 'Names');
  return new Assets(table.rows, assetsNames, groups);
}

function fewObservations({ rows, columns }: Matrix): Notice[] {
  const wording = (): string =>
    `With ${columns} returns for ${rows} assets the estimate is singular, and leaves correlations little room to move. ` +
    'If you sent one row per date, send one list per asset instead.';
  return columns <= rows ? [{ code: 'few-observations', wording }] : [];
}

function derive(
  request: MarketFields,
  form: MarketForm,
  table: Matrix,
  assets: Assets,
): Omit<RawMarket, 'form' | 'assets'> {
  if (form === 'assetsReturns' || form === 'assetsPrices') {
    const history = readHistory(request, form, table, assets);
    const { correlations, deviations, notices } = assets.blaming([form], () =>
      estimateCorrelations(history.returns),
    );
    const { periodsPerYear } = request;
    return {
      inspection: { tidied: correlations, faults: [], notices: [] },
      volatilities: periodsPerYear
        ? deviations.map((deviation) => deviation * Math.sqrt(periodsPerYear))
        : undefined,
      relativeVolatilities: deviations,
      history,
      notices: [...history.notices, ...notices, ...fewObservations(history.returns)],
    };
  }
  refuseStray(request.dates, ['dates'], 'assetsReturns or assetsPrices');
  if (form === 'assetsCorrelationMatrix') {
    return { inspection: inspectCells(fillTriangle(table, assets, [form], 1)), notices: [] };
  }
  const covariance = fillTriangle(table, assets, [form]);
  const { correlations, volatilities, notices } = assets.blaming([form], () => splitCovariance(covariance));
  return {
    inspection: inspectCells(correlations, covariance),
    volatilities,
    relativeVolatilities: volatilities,
    covariance,
    notices,
  };
}

export function readRawMarket(request: MarketFields): RawMarket {
  const { form, table } = marketTable(request);
  const assets = assetsOf(request, form, table);
  const given = request.assetsVolatilities;
  if (given) assets.requireCount(given.length, ['assetsVolatilities']);
  const { inspection, history, volatilities, relativeVolatilities, covariance, notices } = derive(
    request,
    form,
    table,
    assets,
  );
  return {
    form,
    assets,
    inspection,
    history,
    covariance,
    volatilities: given ?? volatilities,
    relativeVolatilities: given ?? relativeVolatilities,
    notices: [...notices, ...inspection.notices],
  };
}

/** Takes the matrix as it is, valid or not. */
export function asSent(raw: RawMarket): Market {
  const { tidied, faults } = raw.inspection;
  const input = diagnose(tidied);
  // The spread comes last because V8 adds fields after a spread very slowly.
  return {
    baseline: tidied,
    diagnostics: { input: faults.length > 0 ? { ...input, valid: false } : input },
    ...raw,
  };
}

export function repaired(raw: RawMarket): Market {
  const { tidied } = raw.inspection;
  const { matrix, notice } = raw.assets.blaming([raw.form], () => repairMatrix(tidied));
  const diagnostics = { input: diagnose(matrix), original: diagnose(tidied) };
  return { ...raw, baseline: matrix, diagnostics, notices: [...raw.notices, notice] };
}

const REPAIR_ADVICE =
  'Set repair to true to use its nearest valid matrix, or see what that changes at /correlation/matrix/nearest.';

export function refuseMarket(
  { form, assets, inspection, history }: RawMarket,
  advice = REPAIR_ADVICE,
): never {
  let opening = '';
  if (form === 'assetsCovarianceMatrix')
    opening = 'This is not a covariance matrix, as the correlations that it implies show. ';
  if (history)
    opening =
      'Each pair was estimated over its own periods, and the estimates disagree; missing: "complete" avoids that. ';
  return refuseMatrix(inspection, assets, [form], { opening, advice });
}

export function settleMarket(raw: RawMarket, repair: boolean, advice?: string): Market {
  if (isValid(raw.inspection)) return asSent(raw);
  return repair && isRepairable(raw.inspection) ? repaired(raw) : refuseMarket(raw, advice);
}

/** The market with a valid baseline. */
export function readMarket(request: MarketFields): Market {
  return settleMarket(readRawMarket(request), request.repair);
}

/** What every native answer ends with. */
export function envelope(
  market: Pick<Market, 'assets' | 'notices'>,
  ...notices: (readonly Notice[])[]
): { assetsNames?: string[]; warnings: Warning[] } {
  return {
    assetsNames: market.assets.names,
    warnings: market.assets.warnings(market.notices.concat(...notices)),
  };
}
