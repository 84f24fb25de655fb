/** The last step for a market with unknown pairs: they are completed, or the request is refused. */
import { Problem } from '../../schemas/problem.ts';
import { PairSet } from '../../src/engine/correlation/pair-set.ts';
import type { Matrix } from '../../src/engine/linalg/matrix.ts';
import { pairLabel } from '../../src/engine/notices.ts';
import type { Assets } from './assets.ts';
import { FEWEST_RETURNS, type SampledHistory } from './sample.ts';

interface Source {
  readonly form: string;
  readonly assets: Assets;
  readonly history?: SampledHistory;
}

export function unknownPairs(partial: Matrix): PairSet | undefined {
  if (!partial.data.includes(NaN)) return undefined;
  return PairSet.where(partial.rows, (i, j) => Number.isNaN(partial.get(i, j)));
}

export function zeroForUnknown(partial: Matrix): Matrix {
  return partial.map((value) => (Number.isNaN(value) ? 0 : value));
}

export function refuseUnknown({ form, assets, history }: Source, unknown: PairSet): never {
  const [[i, j]] = unknown.filter(() => true);
  const cause = history
    ? `${assets.label(i)} and ${assets.label(j)} never overlap`
    : `${pairLabel(assets.label, [i, j])} is null in both of its cells`;
  const cure = history && history.sharedCount >= FEWEST_RETURNS ? ' Set missing to "complete".' : '';
  throw Problem.at(history ? [form, i] : [form, i, j], `${cause}.${cure}`);
}
