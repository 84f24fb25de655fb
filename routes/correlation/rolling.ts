import { rollingRequest, rollingResponse } from '../../schemas/correlation.ts';
import { topPairs } from '../../src/engine/correlation/ranking.ts';
import { rollingRanges } from '../../src/engine/history/rolling.ts';
import type { Pair } from '../../src/engine/notices.ts';
import { Refusal, type Message } from '../../src/messages/message.ts';
import { pairsTable } from '../../src/operation/csv.ts';
import { marketDemand } from '../../src/operation/demand.ts';
import { defineOperation } from '../../src/operation/operation.ts';
import { toPositions } from '../../src/study/market/assets.ts';
import { describeSample } from '../../src/study/market/estimate.ts';
import { isHistoryField, readHistory } from '../../src/study/market/history.ts';
import { assetsOf, envelope, marketTable } from '../../src/study/market/market.ts';
import { readSample } from '../../src/study/market/sample.ts';
import { unusedFields, type Reasons } from '../../src/study/market/unused.ts';
import * as samples from '../samples.ts';

const NO_ESTIMATOR = 'here: each window has its plain sample correlation. You probably meant window.';
const NEVER_USED: Reasons = {
  estimator: NO_ESTIMATOR,
  decay: NO_ESTIMATOR,
  repair: 'here: none of these tables is a correlation matrix.',
};

function withAdvice({ code, wording }: Message, advice: string): Message {
  return { code, wording: (label) => (wording?.(label) ?? '') + advice };
}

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
    if (!isHistoryField(form)) {
      throw Refusal.at(
        [form],
        'Rolling correlations need a history: send assetsReturns or assetsPrices instead.',
      );
    }
    const assets = assetsOf(request, form, table);
    const { whole, notices: ofHistory } = readHistory(request, form, table, assets);
    const used = { ...request, estimator: undefined };
    const { sample, sharedCount, notices: ofSample } = readSample(used, whole);
    const { returns, dates } = sample;
    const { window } = request;
    if (window > returns.columns)
      throw Refusal.at(
        ['window'],
        `Is longer than the ${request.sample ? 'sample' : 'history'}, which has ${returns.columns} returns.`,
      );
    const wanted = request.series.map((pair, at) => assets.pair(pair, ['series', at]));

    const { minimum, maximum, latest, pathOf, notices: skipped } = rollingRanges(returns, window);
    const rise = (i: number, j: number): number => maximum.get(i, j) - latest.get(i, j);
    const datesOfExtremes = (pair: Pair): { minimumDate?: string; maximumDate?: string } => {
      if (!dates) return {};
      const path = pathOf(pair);
      const [minimumDate, maximumDate] = [minimum, maximum].map(
        (extreme) => dates[path.indexOf(extreme.get(...pair)) + window - 1],
      );
      return { minimumDate, maximumDate };
    };
    const pairs = topPairs(assets.count, request.limit, rise).map((pair) => ({
      assets: toPositions(pair),
      minimum: minimum.get(...pair),
      maximum: maximum.get(...pair),
      latest: latest.get(...pair),
      rise: rise(...pair),
      ...datesOfExtremes(pair),
    }));
    const cure =
      sharedCount >= window && returns.data.includes(NaN)
        ? ` With missing: "complete" the windows run over the ${sharedCount} periods that all assets share, and have no gaps.`
        : '';
    const notices = [...unusedFields(request, form, NEVER_USED), ...ofHistory, ...ofSample];
    return {
      pairs,
      minimum,
      maximum,
      latest,
      series: wanted.map((pair) => ({ assets: toPositions(pair), correlations: pathOf(pair) })),
      dates: wanted.length > 0 ? dates?.slice(window - 1) : undefined,
      diagnostics: {},
      ...envelope(
        { assets, notices, estimate: { estimator: 'sample', ...describeSample(sample) } },
        skipped.map((notice) => withAdvice(notice, cure)),
      ),
    };
  },
  table: (answer) => pairsTable(answer, ['minimum', 'maximum', 'latest', 'rise']),
});
