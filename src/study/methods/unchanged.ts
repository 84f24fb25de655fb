import { defineMethod } from './method.ts';

export const unchanged = defineMethod({
  name: 'unchanged',
  description: "Today's correlations: stresses the volatilities only.",
  options: {},
  isIterative: () => false,
  apply: (_, { market }) => ({ matrix: market.baseline, notices: [], details: {} }),
});
