import { contributionsRequest, contributionsResponse } from '../../schemas/mirror.ts';
import { sum } from '../../src/engine/linalg/vector.ts';
import { exposuresOf, volatilityOf } from '../../src/engine/risk/portfolio.ts';
import type { Path } from '../../src/messages/message.ts';
import { defineMirrorOperation } from '../../src/operation/operation.ts';
import { covarianceMarket, mirrorDemand } from './inputs.ts';
import { covarying, portfolios } from './samples.ts';

export const riskContributions = defineMirrorOperation({
  id: 'v1RiskContributions',
  path: '/v1/portfolio/analysis/contributions/risk',
  summary: "Each asset's share of a portfolio's volatility",
  description:
    'The contributions sum to the volatility. With `assetsGroups`, in the request or in a portfolio, they are also added up by group.',
  request: contributionsRequest,
  response: contributionsResponse,
  examples: { 'With two groups': { ...covarying, portfolios, assetsGroups: [[1, 2], [3]] } },
  demand(request) {
    const membersOf = (groups?: unknown[][]): number | undefined =>
      groups && sum(groups.map(({ length }) => length));
    const shared = membersOf(request.assetsGroups) ?? 0;
    const members = sum(request.portfolios.map(({ assetsGroups }) => membersOf(assetsGroups) ?? shared));
    return mirrorDemand(request, 'assetsCovarianceMatrix', {
      matrices: 2 + request.portfolios.length / 50,
      // Counting each group by its members also bounds the work of adding them up.
      answerNumbers: request.portfolios.length * request.assetsCovarianceMatrix.rows + members,
      shrinkBy: 'Send fewer portfolios or groups.',
    });
  },
  run(request) {
    const { assets, baseline, volatilities } = covarianceMarket(request);
    const groupsAt = (path: Path, given: typeof request.assetsGroups): number[][] | undefined =>
      given?.map((group, at) => assets.group(group, [...path, 'assetsGroups', at], 1));
    const shared = groupsAt([], request.assetsGroups);
    const results = request.portfolios.map(({ assetsWeights, assetsGroups }, at) => {
      const groups = groupsAt(['portfolios', at], assetsGroups) ?? shared;
      assets.requireCount(assetsWeights.length, ['portfolios', at, 'assetsWeights']);
      const { contributions } = volatilityOf(baseline, exposuresOf(assetsWeights, volatilities));
      return {
        assetsRiskContributions: contributions,
        assetsGroupsRiskContributions:
          groups && Float64Array.from(groups, (group) => sum(group.map((i) => contributions[i]))),
      };
    });
    return { portfolios: results };
  },
});
