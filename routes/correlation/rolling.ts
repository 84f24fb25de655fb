import { rollingRequest, rollingResponse } from '../../schemas/correlation.ts';
import { Problem } from '../../schemas/problem.ts';
import { topPairs } from '../../src/engine/correlation/ranking.ts';
import { rollingRanges } from '../../src/engine/correlation/rolling.ts';
import { toPositions } from '../market/assets.ts';
import { readHistory } from '../market/history.ts';
import { assetsOf, envelope, marketTable } from '../market/market.ts';
import { pairsTable } from '../operation/csv.ts';
import { marketDemand } from '../operation/demand.ts';
import { defineOperation } from '../operation/operation.ts';
import * as samples from '../operation/samples.ts';

export const rolling = defineOperation({
  id: 'rolling',
  path: '/correlation/rolling',
  tag: 'Correlation',
  summary: 'How far each correlation has moved before',
  description:
    "Slides a window over the history, and gives each pair's lowest, highest and latest correlation. Pairs are ranked " +
    'by the rise from the latest to the highest, which makes a scenario that has happened before. A window in which ' +
    'either asset is missing or constant is skipped for that pair.',
  request: rollingRequest,
  response: rollingResponse,
  examples: { 'A window of six months': { ...samples.history, window: 6, series: [['Equity', 'Gold']] } },
  demand: (request) =>
    marketDemand(request, (assets, observations) => ({
      // Its sums over time do not go through BLAS.
      matrices: 3 + observations / 20,
      answerNumbers: 3 * assets ** 2 + request.series.length * observations,
      shrinkBy: 'Ask for fewer series, or send fewer assets.',
    })),
  run(request) {
    const { form, table } = marketTable(request);
    if (form !== 'assetsReturns' && form !== 'assetsPrices') {
      throw Problem.at(
        [form],
        'Rolling correlations need a history: send assetsReturns or assetsPrices instead.',
      );
    }
    const assets = assetsOf(request, form, table);
    const { returns, dates, notices } = readHistory(request, form, table, assets);
    const { window } = request;
    if (window > returns.columns)
      throw Problem.at(['window'], `Is longer than the history, which has ${returns.columns} returns.`);
    const wanted = request.series.map((pair, at) => assets.pair(pair, ['series', at]));

    const { minimum, maximum, latest, pathOf, notices: skipped } = rollingRanges(returns, window);
    const rise = (i: number, j: number): number => maximum.get(i, j) - latest.get(i, j);
    const pairs = topPairs(assets.count, request.limit, rise).map((pair) => ({
      assets: toPositions(pair),
      minimum: minimum.get(...pair),
      maximum: maximum.get(...pair),
      latest: latest.get(...pair),
      rise: rise(...pair),
    }));
    return {
      pairs,
      minimum,
      maximum,
      latest,
      series: wanted.map((pair) => ({ assets: toPositions(pair), correlations: pathOf(pair) })),
      dates: wanted.length > 0 ? dates?.slice(window - 1) : undefined,
      diagnostics: {},
      ...envelope({ assets, notices }, skipped),
    };
  },
  table: (answer) => pairsTable(answer, ['minimum', 'maximum', 'latest', 'rise']),
});
