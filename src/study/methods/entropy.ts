import { ifImpossible, targets } from '../../../schemas/options.ts';
import { leastEntropy } from '../../engine/stress/entropy.ts';
import { defineMethod } from './method.ts';
import { readTargets } from './targets.ts';

export const entropy = defineMethod({
  name: 'entropy',
  description:
    'The targets exactly, with the least relative entropy from today, so that related assets follow.',
  options: { targets, ifImpossible },
  adjusts: true,
  isIterative: () => true,
  apply(options, setting) {
    const targets = readTargets(options.targets, setting);
    const { relativeEntropy, ...result } = leastEntropy(targets, options.ifImpossible);
    return { ...result, targets, details: { relativeEntropy } };
  },
});
