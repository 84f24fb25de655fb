/**
 * The market of a request, in any of its four forms, as correlations and volatilities. The way is one line:
 * data, history, sample, estimate, inspection, and then completion or repair.
 */
import type { BookSummary } from '../../../schemas/book.ts';
import type { MarketFields } from '../../../schemas/market.ts';
import type { EstimateReport } from '../../../schemas/results.ts';
import { certify } from '../../engine/correlation/certify.ts';
import { splitCovariance } from '../../engine/correlation/covariance.ts';
import { diagnose, type Diagnostics } from '../../engine/correlation/diagnostics.ts';
import { inspectCells, REPAIRABLE_SLIP, type Inspection } from '../../engine/correlation/inspection.ts';
import type { PairSet } from '../../engine/correlation/pair-set.ts';
import { unknownPairs } from '../../engine/entropy/completion.ts';
import type { Matrix } from '../../engine/linalg/matrix.ts';
import { attempted, message, Refusal, type Message } from '../../messages/message.ts';
import { isHistory, readData, type MarketData } from './data.ts';
import { readEstimate } from './estimate.ts';
import { isRepairable, isValid, mirrorNulls, refuseMarket, repairMatrix } from './matrices.ts';
import { readSample, requirePeriodsPerYear, type SampledHistory } from './sample.ts';
import { fitAround, heldAlone, keepsHeld } from './unheld.ts';
import { completeOrRepair, refuseUnknown, standIn, type Completed, type Replacing } from './unknown.ts';
import { unusedFields } from './unused.ts';

/** What a route knows before its market is estimated. */
export interface Use {
  /** Where it has been read already, for the book. */
  readonly data?: MarketData;
  /** The assets that the book holds. */
  readonly held?: readonly number[];
  /** Whether the volatilities must be annual. By default, with `includeCovariance`. */
  readonly needsYear?: boolean;
  /** Whether the history's own volatilities are used, also beside ones that were sent. */
  readonly looksBack?: boolean;
  /** Whether a small asymmetry, or a diagonal a little off 1, is put right. By default, with `repair`. */
  readonly tidiesSlips?: boolean;
}

/** The market as it was sent: its matrix may be anything. */
export interface RawMarket extends Pick<MarketData, 'form' | 'assets' | 'changes' | 'notices'> {
  /** Of the matrix with 0 for each unknown pair. */
  readonly inspection: Inspection;
  /** Absent if every pair is known. */
  readonly unknown?: PairSet;
  /** Annual, where known. */
  readonly volatilities?: Float64Array;
  /** Volatilities over any one period, where known: enough when only their ratios matter. */
  readonly relativeVolatilities?: Float64Array;
  readonly history?: SampledHistory;
  readonly estimate?: EstimateReport;
  readonly rankCorrelations?: Matrix;
  /** As it was sent, with a triangle filled in, and NaN for an unknown pair. */
  readonly covariance?: Matrix;
}

export interface Market extends Omit<RawMarket, 'inspection'> {
  readonly baseline: Matrix;
  /** The totals of the positions that it was read for. */
  readonly book?: BookSummary;
  readonly diagnostics: { readonly input: Diagnostics; readonly original?: Diagnostics };
}

/** What one form of the market gives. */
interface Reading extends Pick<
  RawMarket,
  'history' | 'estimate' | 'rankCorrelations' | 'covariance' | 'notices'
> {
  /** NaN for an unknown pair. */
  readonly correlations: Matrix;
  /** Over one period. */
  readonly deviations?: Float64Array;
  readonly periodsPerYear?: number;
}

function fromHistory(
  request: MarketFields & { includeCovariance?: boolean },
  data: MarketData,
  { held, needsYear = request.includeCovariance }: Use,
): Reading {
  const { history, notices: ofSample } = readSample(request, data, { held, needsYear });
  const { correlations, deviations, rankCorrelations, report, notices } = readEstimate(history, data);
  return {
    correlations,
    deviations,
    periodsPerYear: history.periodsPerYear,
    history,
    estimate: report,
    rankCorrelations,
    notices: [...ofSample, ...notices],
  };
}

function fromMatrix(request: MarketFields, { form, table, assets }: MarketData): Reading {
  if (form === 'assetsCorrelationMatrix')
    return { correlations: mirrorNulls(table, assets, [form], 1), notices: [] };
  const covariance = mirrorNulls(table, assets, [form]);
  const { correlations, volatilities, notices } = assets.blaming([form], () => splitCovariance(covariance));
  const periodsPerYear = request.covariancePeriodsPerYear ?? 1;
  return { correlations, deviations: volatilities, periodsPerYear, covariance, notices };
}

export function readRawMarket(request: MarketFields, use: Use = {}): RawMarket {
  const { data = readData(request), looksBack, tidiesSlips = request.repair } = use;
  const reading = (isHistory(data.form) ? fromHistory : fromMatrix)(request, data, use);
  const { correlations, deviations, periodsPerYear, history, covariance } = reading;
  const given = request.assetsVolatilities;
  const unused = unusedFields(
    request,
    data.form,
    history && looksBack ? { periodsPerYear: undefined, changes: undefined } : {},
  );
  const unknown = correlations.data.includes(NaN) ? unknownPairs(correlations) : undefined;
  const inspection = inspectCells(
    unknown ? correlations.map((value) => value || 0) : correlations,
    covariance,
    tidiesSlips ? REPAIRABLE_SLIP : undefined,
  );
  return {
    form: data.form,
    assets: data.assets,
    changes: data.changes,
    inspection,
    unknown,
    history,
    estimate: reading.estimate,
    rankCorrelations: reading.rankCorrelations,
    covariance,
    volatilities:
      given ?? (periodsPerYear ? deviations?.map((each) => each * Math.sqrt(periodsPerYear)) : undefined),
    relativeVolatilities: given ?? deviations,
    notices: [...unused, ...data.notices, ...reading.notices, ...inspection.notices],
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

function repaired(raw: RawMarket): Market {
  const { tidied } = raw.inspection;
  const { matrix, notice } = raw.assets.blaming([raw.form], () => repairMatrix(tidied));
  const diagnostics = { input: diagnose(matrix), original: diagnose(tidied) };
  return { ...raw, baseline: matrix, diagnostics, notices: [...raw.notices, notice] };
}

export function completed(raw: RawMarket, { matrix, notices }: Completed): Market {
  return {
    ...raw,
    baseline: matrix,
    diagnostics: { input: raw.assets.blaming([raw.form], () => certify(matrix)) },
    notices: [...raw.notices, ...notices],
  };
}

/** Refuses the cells that cannot be correlations, unless `repair` can mend them. */
export function requireCells(raw: RawMarket, repair: boolean): void {
  if (raw.inspection.faults.length > 0 && !(repair && isRepairable(raw.inspection))) refuseMarket(raw);
}

function settleUnknown(raw: RawMarket, unknown: PairSet, repair: boolean, replacing?: Replacing): Market {
  requireCells(raw, repair);
  const partial = { ...raw, unknown };
  if (repair) return completed(raw, completeOrRepair(partial));
  return replacing ? completed(raw, standIn(partial, replacing)) : refuseUnknown(partial);
}

export function settleMarket(raw: RawMarket, repair: boolean): Market {
  if (raw.unknown) return settleUnknown(raw, raw.unknown, repair);
  if (isValid(raw.inspection)) return asSent(raw);
  return repair && isRepairable(raw.inspection) ? repaired(raw) : refuseMarket(raw);
}

/** The market with a valid baseline. */
export function readMarket(request: MarketFields, replacing?: Replacing, use?: Use): Market {
  const settle = (each: RawMarket): Market =>
    each.unknown
      ? settleUnknown(each, each.unknown, request.repair, replacing)
      : settleMarket(each, request.repair);
  const raw = readRawMarket(request, use);
  const held = raw.history?.watched;
  if (!held || held.length === raw.assets.count || (!raw.unknown && isValid(raw.inspection)))
    return settle(raw);

  // A completion that leaves the held pairs alone says more of the others than a fit does.
  const usual = raw.unknown && attempted(() => settle(raw));
  if (usual && !(usual instanceof Refusal) && keepsHeld(raw, held, usual.baseline))
    return request.repair
      ? { ...usual, notices: [...raw.notices, message('baseline-completed/unheld', {})] }
      : usual;
  const { baseline, notices } = settle({ ...raw, ...heldAlone(raw, held) });
  const market = completed(
    { ...raw, notices },
    raw.assets.blaming([raw.form], () => fitAround(raw, held, baseline)),
  );
  const original = raw.unknown ? undefined : diagnose(raw.inspection.tidied);
  return { ...market, diagnostics: { ...market.diagnostics, original } };
}

export function requireVolatilities({ volatilities, history }: Market): Float64Array {
  if (volatilities) return volatilities;
  if (history) requirePeriodsPerYear(history);
  throw Refusal.at(['assetsVolatilities'], 'Is required here: an annual volatility for each asset.');
}

/** What every native answer ends with. */
export function envelope(
  market: Pick<Market, 'assets' | 'estimate' | 'notices' | 'book'>,
  ...notices: (readonly Message[])[]
): { book?: BookSummary; estimate?: EstimateReport; assetsNames?: string[]; warnings: Message[] } {
  return {
    book: market.book,
    estimate: market.estimate,
    assetsNames: market.assets.names,
    warnings: market.notices.concat(...notices),
  };
}
