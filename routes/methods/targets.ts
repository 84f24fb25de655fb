/** The targets of a request, typed into the baseline. */
import type { TargetFields } from '../../schemas/options.ts';
import { applyTargets, type Target, type Targets } from '../../src/engine/stress/targets.ts';
import { exactlyOne } from '../operation/choice.ts';
import type { Setting } from './method.ts';

export function readTargets(items: readonly TargetFields[], { market, path }: Setting): Targets {
  const { assets, baseline } = market;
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
