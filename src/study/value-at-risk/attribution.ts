/** Where a scenario's change of value at risk comes from. */
import type { Attribution } from '../../../schemas/study.ts';
import type { Matrix } from '../../engine/linalg/matrix.ts';
import { indices, sum } from '../../engine/linalg/vector.ts';
import { attribute } from '../../engine/risk/attribution.ts';
import type { Portfolio } from '../book/portfolio.ts';

const MOST_BLOCKS = 10;
const UNGROUPED = 'Ungrouped';

/** The held assets, each in the first group that lists it. */
function partition({ market: { assets }, weights }: Portfolio): [name: string, members: number[]][] {
  const left = new Set(indices(assets.count).filter((i) => weights[i] !== 0));
  if (assets.groups.size === 0) return [...left].map((i) => [assets.label(i), [i]]);
  const groups = [...assets.groups].map(([name, members]): [string, number[]] => [
    name,
    members.filter((i) => left.delete(i)),
  ]);
  groups.push([assets.groups.has(UNGROUPED) ? `(${UNGROUPED})` : UNGROUPED, [...left]]);
  return groups.filter(([, members]) => members.length > 0);
}

export function attributionOf(
  portfolio: Portfolio,
  { matrix, volatilities }: { matrix: Matrix; volatilities: Float64Array },
  valueAtRiskChange: number,
): Attribution {
  const { market, exposures, measure } = portfolio;
  const groups = partition(portfolio);
  const split = attribute(
    market.baseline,
    matrix,
    exposures,
    groups.map(([, members]) => members),
    MOST_BLOCKS,
  );
  const areTodays = volatilities.every((volatility, i) => volatility === portfolio.volatilities[i]);
  const correlations = areTodays ? valueAtRiskChange : measure.valueAtRisk * split.change;
  const blocks = split.blocks.map((block) => ({
    groups: block.groups.map((at) => groups[at][0]),
    valueAtRiskChange: measure.valueAtRisk * block.change,
    from: block.from,
    to: block.to,
    driver: block.driver,
  }));
  return {
    correlations,
    volatilities: valueAtRiskChange - correlations,
    hedges: measure.valueAtRisk * split.hedges,
    blocks,
    other:
      blocks.length < MOST_BLOCKS ? 0 : correlations - sum(blocks.map((block) => block.valueAtRiskChange)),
  };
}
