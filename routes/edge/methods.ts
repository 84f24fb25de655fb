/** Each stress method from its options, for its own route and for a scenario alike. `path` leads to the options. */
import type * as Fields from '../../schemas/methods.ts';
import { Problem, type Path } from '../../schemas/problem.ts';
import { vector } from '../../src/engine/linalg/vector.ts';
import { substituteAngles } from '../../src/engine/stress/angles.ts';
import { lowerBounds, upperBounds } from '../../src/engine/stress/bounds.ts';
import { fingerToTargets, fingerWithTheta, type FingerResult } from '../../src/engine/stress/finger.ts';
import { leastChange } from '../../src/engine/stress/least-change.ts';
import { leon } from '../../src/engine/stress/leon.ts';
import { roomOf } from '../../src/engine/stress/room.ts';
import { equicorrelation, factorForAverage, shrink } from '../../src/engine/stress/shrinkage.ts';
import type { Stressed } from '../../src/engine/stress/stressed.ts';
import { applyTargets, type Target, type Targets } from '../../src/engine/stress/targets.ts';
import { toPositions } from './assets.ts';
import { exactlyOne, refuseStray } from './choice.ts';
import type { Market } from './market.ts';
import { validMatrix } from './matrices.ts';
import { readSolverOptions } from './solver-options.ts';
import type { Stress } from './stress.ts';

function readTargets(
  { assets, baseline }: Market,
  items: readonly Fields.TargetFields[],
  path: Path,
): Targets {
  const targets = items.map((item, at): Target => {
    const itemPath = [...path, 'targets', at];
    const { name, value } = exactlyOne(item, ['correlation', 'shift', 'scale'], itemPath);
    const changes = {
      correlation: (): number => value,
      shift: (old: number): number => old + value,
      scale: (old: number): number => old * value,
    };
    return { ...assets.pairBlock(item, itemPath), change: changes[name] };
  });
  return applyTargets(baseline, targets);
}

const EQUICORRELATION_LEVELS = {
  minimumEquicorrelationMatrix: 'minimum',
  zeroEquicorrelationMatrix: 'zero',
  maximumEquicorrelationMatrix: 'maximum',
} as const;

function shrinkageTarget(
  market: Market,
  options: Fields.ShrinkageFields,
  path: Path,
): Stressed & { group?: number[] } {
  const { assets, baseline } = market;
  const target = exactlyOne(
    options,
    ['targetEquicorrelationMatrix', 'targetCorrelationMatrix', 'targetBounds'],
    path,
  );
  if (target.name === 'targetBounds') {
    const group = assets.groupOrAll(options.assetsGroup, [...path, 'assetsGroup']);
    const room = roomOf(baseline, group);
    const { matrix, notices } =
      target.value === 'upper' ? upperBounds(room) : lowerBounds(room, options.neverRaise);
    return { matrix, group, notices: [...room.notices, ...notices] };
  }
  refuseStray(options.assetsGroup, [...path, 'assetsGroup'], 'targetBounds');
  refuseStray(options.neverRaise, [...path, 'neverRaise'], 'targetBounds');
  if (target.name === 'targetCorrelationMatrix')
    return validMatrix(target.value, assets, [...path, target.name]);
  return { matrix: equicorrelation(assets.count, EQUICORRELATION_LEVELS[target.value]), notices: [] };
}

export function byShrinkage(
  market: Market,
  options: Fields.ShrinkageFields,
  path: Path,
): Stress<{ shrinkageFactor: number }> {
  const { assets, baseline } = market;
  const amount = exactlyOne(options, ['shrinkageFactor', 'averageCorrelation'], path);
  const { matrix: target, group, notices } = shrinkageTarget(market, options, path);
  const shrinkageFactor =
    amount.name === 'shrinkageFactor'
      ? amount.value
      : assets.blaming([...path, amount.name], () => factorForAverage(baseline, target, amount.value, group));
  return { matrix: shrink(baseline, target, shrinkageFactor), notices, details: { shrinkageFactor } };
}

function basisVolatilities(
  market: Market,
  basis: Fields.FingerFields['basis'],
  path: Path,
): Float64Array | undefined {
  if (basis === 'standardized') return undefined;
  if (market.relativeVolatilities) return market.relativeVolatilities;
  throw Problem.at(
    [...path, 'basis'],
    '"raw" weighs the assets by volatility. Send assetsVolatilities, or use "standardized".',
  );
}

export function byFinger(
  market: Market,
  options: Fields.FingerFields,
  path: Path,
): Stress<{ theta: Float64Array }> & FingerResult {
  const { assets, baseline } = market;
  const volatilities = basisVolatilities(market, options.basis, path);
  const way = exactlyOne(options, ['targets', 'theta'], path);
  if (way.name === 'targets') {
    refuseStray(options.assetsGroup, [...path, 'assetsGroup'], 'theta');
    const targets = readTargets(market, way.value, path);
    const result = fingerToTargets(baseline, targets, options.fit ?? 'single', volatilities);
    return { ...result, targets, details: { theta: result.theta } };
  }

  refuseStray(options.fit, [...path, 'fit'], 'targets');
  if (!options.assetsGroup)
    throw Problem.at([...path, 'assetsGroup'], 'Is required with theta: the assets to mix.');
  const members = assets.group(options.assetsGroup, [...path, 'assetsGroup']);
  const given = way.value;
  const theta = typeof given === 'number' ? vector(members.length, () => given) : given;
  if (theta.length !== members.length) {
    throw Problem.at(
      [...path, 'theta'],
      `Has ${theta.length} values for ${members.length} members. Send one number, or one per member.`,
    );
  }
  const result = fingerWithTheta(baseline, members, theta, volatilities);
  return { ...result, details: { theta: result.theta } };
}

export function byLeon(market: Market, options: Fields.LeonFields, path: Path): Stress {
  const targets = readTargets(market, options.targets, path);
  const finger = fingerToTargets(
    market.baseline,
    targets,
    options.fit,
    basisVolatilities(market, options.basis, path),
  );
  const { step, ...result } = leon(market.baseline, finger, options.step);
  return { ...result, targets, details: { theta: finger.theta, step } };
}

export function byAngles(market: Market, options: Fields.AnglesFields, path: Path): Stress {
  const targets = readTargets(market, options.targets, path);
  const { order, linked, ...result } = substituteAngles(market.baseline, targets);
  const linkedCorrelations = linked.map((change) => ({ ...change, assets: toPositions(change.assets) }));
  return { ...result, targets, details: { order: toPositions(order), linkedCorrelations } };
}

export function byLeastChange(market: Market, options: Fields.LeastChangeFields, path: Path): Stress {
  const targets = readTargets(market, options.targets, path);
  const result = leastChange(targets, options.keep, readSolverOptions(options, market.assets, path));
  return { ...result, targets, details: { keep: options.keep } };
}
