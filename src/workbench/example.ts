import type { Market } from './market.ts';

export const EXAMPLE: Market = {
  title: 'An example with made-up figures',
  names: ['Govt bonds', 'Credit', 'High yield', 'US equity', 'EU equity', 'EM equity', 'Oil', 'Gold'],
  matrix: [
    [1, 0.55, -0.05, -0.3, -0.25, -0.15, -0.2, 0.3],
    [0.55, 1, 0.5, 0.15, 0.2, 0.25, 0.05, 0.25],
    [-0.05, 0.5, 1, 0.45, 0.4, 0.35, 0.4, 0.05],
    [-0.3, 0.15, 0.45, 1, 0.6, 0.4, 0.2, -0.1],
    [-0.25, 0.2, 0.4, 0.6, 1, 0.45, 0.15, -0.05],
    [-0.15, 0.25, 0.35, 0.4, 0.45, 1, 0.45, 0.35],
    [-0.2, 0.05, 0.4, 0.2, 0.15, 0.45, 1, 0.2],
    [0.3, 0.25, 0.05, -0.1, -0.05, 0.35, 0.2, 1],
  ],
  weights: [0.25, 0.15, 0.1, 0.2, 0.12, 0.08, 0.04, 0.06],
  volatilities: [0.06, 0.07, 0.1, 0.16, 0.18, 0.22, 0.32, 0.15],
  measure: { confidenceLevel: 0.99, horizonDays: 10, portfolioValue: 10_000_000 },
  group: [3, 4, 5, 6],
  notes: [],
};
