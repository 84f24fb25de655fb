import type { z } from 'zod';
import { sensitivityRequest, sensitivityResponse, type holding } from '../../schemas/risk.ts';
import { sweep, type Holding } from '../../src/engine/risk/sensitivity.ts';
import { lowerBounds, upperBounds } from '../../src/engine/stress/bounds.ts';
import { roomOf } from '../../src/engine/stress/room.ts';
import { Refusal, type Message } from '../../src/messages/message.ts';
import { nameAt } from '../../src/operation/csv.ts';
import { marketDemand } from '../../src/operation/demand.ts';
import { defineOperation } from '../../src/operation/operation.ts';
import { readBook } from '../../src/study/book/book.ts';
import { readRiskSetting } from '../../src/study/book/portfolio.ts';
import type { Assets } from '../../src/study/market/assets.ts';
import { envelope } from '../../src/study/market/market.ts';
import { withinGroupOf } from '../../src/study/market/unknown.ts';
import * as samples from '../samples.ts';

const NO_RISK = {
  volatility: null,
  valueAtRisk: null,
  expectedShortfall: null,
  valueAtRiskContributions: null,
};

function describeHolding(held: Holding): z.infer<typeof holding> {
  return { ...(held?.risk ?? NO_RISK), assetsWeights: held?.weights ?? null };
}

function unusedWeights(request: z.infer<typeof sensitivityRequest>): Message[] {
  if (request.portfolio !== 'riskParity' || !(request.assetsWeights ?? request.portfolios)) return [];
  const wording = (): string =>
    `${request.portfolios ? 'portfolios' : 'assetsWeights'} has no effect on a risk parity portfolio. For your own weights, you probably meant portfolio: "fixed".`;
  return [{ code: 'unused-field', wording }];
}

export const sensitivity = defineOperation({
  id: 'sensitivity',
  path: '/stress/sensitivity',
  tag: 'Risk',
  takesBook: true,
  summary: "Risk all the way from a group's lower bounds to its upper bounds",
  description:
    'Sweeps the correlations of a pair, a group or the whole matrix along a straight line, and gives the risk at each ' +
    'point: for your weights, or for a risk parity portfolio that is solved again at each point. ' +
    "The line from the lower to the upper bounds passes through today's matrix only for a pair.",
  request: sensitivityRequest,
  response: sensitivityResponse,
  examples: {
    'Bonds against US equity': { ...samples.portfolio, assetsGroup: ['Bonds', 'US equity'], points: 5 },
    'Risk parity': {
      ...samples.portfolio,
      assetsWeights: undefined,
      portfolio: 'riskParity',
      from: 'baseline',
      points: 5,
    },
  },
  demand: (request) =>
    marketDemand(request, (assets) => ({
      matrices: 2 + request.points / 2,
      isIterative: request.portfolio === 'riskParity',
      answerNumbers: 2 * assets * request.points,
      shrinkBy: 'Ask for fewer points.',
    })),
  run(request) {
    if (request.from === request.to)
      throw Refusal.at(['to'], `Is the same as from, "${request.from}". Choose another end.`);
    const readGroup = (assets: Assets): number[] => assets.groupOrAll(request.assetsGroup, ['assetsGroup']);
    const { market, volatilities, measure, assumptions } = readRiskSetting(request, withinGroupOf(readGroup));
    const { baseline } = market;
    const weights = request.portfolio === 'riskParity' ? 'riskParity' : readBook(market, request).weights;
    const group = readGroup(market.assets);
    const room = roomOf(baseline, group);
    const [from, to] = [request.from, request.to].map((end) =>
      end === 'baseline' ? baseline : (end === 'lower' ? lowerBounds(room) : upperBounds(room)).matrix,
    );
    const result = market.assets.blaming(['portfolio'], () =>
      sweep({
        baseline,
        from,
        to,
        group,
        points: request.points,
        volatilities,
        weights,
        measure,
      }),
    );
    return {
      baseline: describeHolding(result.baseline),
      points: result.points.map(({ factor, average, holding: held }) => ({
        shrinkageFactor: factor,
        averageCorrelation: average,
        ...describeHolding(held),
      })),
      assumptions,
      diagnostics: market.diagnostics,
      ...envelope(market, room.notices, result.notices, unusedWeights(request)),
    };
  },
  table(answer) {
    const columns = [
      'shrinkageFactor',
      'averageCorrelation',
      'volatility',
      'valueAtRisk',
      'expectedShortfall',
    ] as const;
    const held = answer.points.find(({ assetsWeights }) => assetsWeights)?.assetsWeights ?? [];
    const names = Array.from(held, (_, i) => nameAt(answer, i + 1));
    return [
      [...columns, ...names.map((name) => `weight of ${name}`)],
      ...answer.points.map((point) => [
        ...columns.map((column) => point[column]),
        ...(point.assetsWeights ?? names.map(() => null)),
      ]),
    ];
  },
});
