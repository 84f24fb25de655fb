import { contributionsRequest, contributionsResponse } from '../../schemas/mirror.ts';
import { sum } from '../../src/engine/linalg/vector.ts';
import { defineMirrorOperation } from '../../src/operation/operation.ts';
import { contributionsOf } from '../../src/study/mirror/portfolios.ts';
import { mirrorDemand } from './demand.ts';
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
    });
  },
  run: contributionsOf,
});
