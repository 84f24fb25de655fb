import { decode } from 'fast-png';
import { agnes } from 'ml-hclust';
import { expect, test } from 'vitest';
import { scenarioCaption } from '../../src/charts/captions.ts';
import { cellsOf, pictureOf } from '../../src/charts/cells.ts';
import { amount, compact, eigenvalue } from '../../src/charts/format.ts';
import { byCluster, byGroup } from '../../src/charts/order.ts';
import { factorMarket, times } from '../support/markets.ts';

test("in the order by cluster, every cluster of ml-hclust's average linkage stands together", () => {
  const matrix = factorMarket(60);
  const { order } = byCluster(60, (i, j) => matrix[i][j]);
  expect(order.toSorted((a, b) => a - b)).toEqual(times(60, (at) => at));
  const distances = matrix.map((row) => row.map((value) => 1 - value));
  agnes(distances, { method: 'average', isDistanceMatrix: true }).traverse((cluster) => {
    const places = cluster.indices().map((asset) => order.indexOf(asset));
    expect(Math.max(...places) - Math.min(...places) + 1).toBe(places.length);
  });
});

test('ties and a single asset have an order too', () => {
  expect(byCluster(4, () => 0).order).toEqual([0, 1, 2, 3]);
  expect(byCluster(1, () => 1).order).toEqual([0]);
});

test('an asset stands with its first group, and one without a group comes last', () => {
  expect(byGroup(5, Object.entries({ A: [3, 1], B: [1], C: [1, 4] }))).toEqual({
    order: [3, 1, 4, 0, 2],
    bands: [
      { name: 'A', first: 0, count: 2 },
      { name: 'C', first: 2, count: 1 },
    ],
  });
});

test('a cell of a large heatmap is the mean of its block, and the picture runs from blue to red', () => {
  const cells = cellsOf((i, j) => i - j, [3, 2, 1, 0], 2);
  expect([...cells.values]).toEqual([0, 2, -2, 0]);
  const { data, width, palette } = decode(Buffer.from(pictureOf(cells, 2).split(',')[1], 'base64'));
  const corners = [0, width - 1, width * (width - 1)].map((at) => palette[data[at]].join());
  expect(corners).toEqual(['247,247,247', '103,0,31', '5,48,97']);
});

test('figures of any size stay short, and a small one is not shown as 0', () => {
  expect([39e12, 1234.5, 0.012345, -2e40].map(amount)).toEqual([
    '39,000,000,000,000',
    '1,235',
    '0.01235',
    '−2E40',
  ]);
  expect([compact(1.25e9), eigenvalue(1e-8)]).toEqual(['1.25B', '1E−8']);
});

test.each([
  [
    { targets: [{ assetsGroup: [1, 'C'], otherGroup: 'Banks', shift: -0.2 }], volatilityMultiplier: 2 },
    'Pairs between A, C and Banks fall by 0.2, with volatilities × 2.',
  ],
  [{ method: 'worstCase', band: 0.1 }, 'All pairs at their worst for the book, each within ±0.1 of today.'],
  [
    { method: 'historical', to: '2009', volatilities: 'then' },
    'The correlations from the start of the history to 2009, with the volatilities of that time.',
  ],
])('a caption tells what was asked: %j', (scenario, caption) => {
  expect(scenarioCaption(scenario, ['A', 'B', 'C'])).toBe(caption);
});
