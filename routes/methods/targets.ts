/** The targets of a request, typed into the baseline. */
import type { TargetFields } from '../../schemas/options.ts';
import type { Path } from '../../schemas/problem.ts';
import { applyTargets, type Target, type Targets } from '../../src/engine/stress/targets.ts';
import { readPairBlocks } from '../market/pair-blocks.ts';
import { exactlyOne } from '../operation/choice.ts';
import type { Setting } from './method.ts';

function readChange(item: TargetFields, path: Path): Pick<Target, 'change'> {
  const { name, value } = exactlyOne(item, ['correlation', 'shift', 'scale', 'towardOne'], path);
  const changes = {
    correlation: (): number => value,
    shift: (old: number): number => old + value,
    scale: (old: number): number => old * value,
    towardOne: (old: number): number => (value === 1 ? 1 : old + value * (1 - old)),
  };
  return { change: changes[name] };
}

export function readTargets(items: readonly TargetFields[], { market, path }: Setting): Targets {
  return applyTargets(
    market.baseline,
    readPairBlocks(items, market.assets, [...path, 'targets'], readChange),
  );
}
