import { optionalGroup } from '../../schemas/options.ts';
import { extremeCase } from '../../src/engine/risk/extremes.ts';
import { roomOf } from '../../src/engine/stress/room.ts';
import { defineMethod, requireBook } from './method.ts';

export const [worstCase, bestCase] = (['worst', 'best'] as const).map((extreme) =>
  defineMethod({
    name: `${extreme}Case`,
    description: `The correlations within a group that give the ${extreme === 'worst' ? 'highest' : 'lowest'} value at risk.`,
    options: { assetsGroup: optionalGroup },
    isIterative: () => false,
    apply(options, setting) {
      const { assets, baseline } = setting.market;
      const room = roomOf(baseline, assets.groupOrAll(options.assetsGroup, [...setting.path, 'assetsGroup']));
      return { ...extremeCase(room, requireBook(setting).exposures, extreme), details: {} };
    },
  }),
);
