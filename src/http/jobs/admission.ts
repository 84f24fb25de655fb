/** Judges a request by what it asks for, before any of it is computed: whether it may run, and where. */
import { LIMITS } from '../../../schemas/limits.ts';
import { Refusal } from '../../messages/message.ts';
import type { Demand } from '../../operation/demand.ts';
import type { Format } from '../../operation/formats.ts';
import type { Capacity, Job, LaneName } from './job.ts';

/** Rough costs in nanoseconds. They only need to tell a millisecond from a second. */
const COST = {
  perCubedAsset: { lapack: 0.2, embedded: 0.4 },
  perEntry: 60,
  perMatrix: 10_000,
  perObservation: 40,
  perAnswerNumber: 100,
  /** How many times over an iterative method does its decompositions. */
  iterations: 10,
};

/** The most work that each lane takes, and the largest body that it parses. */
export const LANE_LIMITS = {
  'in-place': { nanoseconds: 1e6, bytes: 32 * 1024 },
  quick: { nanoseconds: 1e8, bytes: 1024 * 1024 },
} as const;

export function checkDemand(
  { field, assets, observations, answerNumbers, shrinkBy }: Demand,
  capacity: Capacity,
): void {
  if (assets > capacity.maxAssets) {
    const advice =
      observations > 0 && observations < assets
        ? 'If you sent one row per date, send one list per asset instead.'
        : 'Send fewer.';
    throw Refusal.at(
      [field],
      `Has ${assets} assets; the limit is ${capacity.maxAssets} (MAX_ASSETS). ${advice}`,
      'too-large',
    );
  }
  if (observations > LIMITS.observations) {
    throw Refusal.at(
      [field],
      `Has ${observations} observations; the limit is ${LIMITS.observations}. Send a shorter history.`,
      'too-large',
    );
  }
  if (answerNumbers > LIMITS.numbers) {
    throw Refusal.at(
      [],
      `The answer would hold ${Math.round(answerNumbers)} numbers; the limit is ${LIMITS.numbers}. ${shrinkBy}`,
      'too-large',
    );
  }
}

export function laneForWork(
  { assets: n, observations, matrices, isIterative, answerNumbers }: Demand,
  capacity: Capacity,
  { isDocument }: Format,
): LaneName {
  const perCube = COST.perCubedAsset[capacity.linearAlgebra];
  const perMatrix = COST.perMatrix + COST.perEntry * n ** 2 + perCube * n ** 3;
  const nanoseconds =
    matrices * perMatrix * (isIterative ? COST.iterations : 1) +
    n * observations * (COST.perObservation + perCube * n) +
    answerNumbers * COST.perAnswerNumber;
  if (nanoseconds > LANE_LIMITS.quick.nanoseconds) return 'heavy';
  return isIterative || isDocument || nanoseconds > LANE_LIMITS['in-place'].nanoseconds
    ? 'quick'
    : 'in-place';
}

/** The first lane to try. A file is never read in place: a small one can unpack to a large one. */
export function laneForBody(bytes: number, format: Job['format']): LaneName {
  if (bytes > LANE_LIMITS.quick.bytes) return 'heavy';
  return bytes > LANE_LIMITS['in-place'].bytes || format !== 'json' ? 'quick' : 'in-place';
}
