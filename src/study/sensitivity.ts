/** A book's risk along a straight line between two of a group's ends. */
import type { z } from 'zod';
import type { holding, sensitivityRequest, sensitivityResponse } from '../../schemas/risk.ts';
import { sweep, type Holding } from '../engine/risk/sensitivity.ts';
import { lowerBounds, upperBounds } from '../engine/stress/bounds.ts';
import { roomOf } from '../engine/stress/room.ts';
import { messageIf, Refusal } from '../messages/message.ts';
import type { Unworded } from '../messages/wording.ts';
import { hasBook } from './book/book.ts';
import { readRiskSetting } from './book/portfolio.ts';
import type { Assets } from './market/assets.ts';
import { envelope } from './market/market.ts';
import { withinGroupOf } from './market/unknown.ts';

const NO_RISK = {
  volatility: null,
  valueAtRisk: null,
  expectedShortfall: null,
  valueAtRiskContributions: null,
};

function describeHolding(held: Holding): z.infer<typeof holding> {
  return { ...(held?.risk ?? NO_RISK), assetsWeights: held?.weights ?? null };
}

export function sweepRisk(
  request: z.infer<typeof sensitivityRequest>,
): Unworded<z.infer<typeof sensitivityResponse>> {
  if (request.from === request.to)
    throw Refusal.at(['to'], `Is the same as from, "${request.from}". Choose another end.`);
  const readGroup = (assets: Assets): number[] => assets.groupOrAll(request.assetsGroup, ['assetsGroup']);
  const { market, book, volatilities, measure, assumptions } = readRiskSetting(request, {
    replacing: withinGroupOf(readGroup),
    hasBook: request.portfolio !== 'riskParity',
  });
  const { baseline } = market;
  const weights = book?.weights ?? 'riskParity';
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
  const unused = messageIf(weights === 'riskParity' && hasBook(request), 'unused-field/risk-parity', {});
  return {
    baseline: describeHolding(result.baseline),
    points: result.points.map(({ factor, average, holding: held }) => ({
      shrinkageFactor: factor,
      averageCorrelation: average,
      ...describeHolding(held),
    })),
    assumptions,
    diagnostics: market.diagnostics,
    ...envelope(market, room.notices, result.notices, unused),
  };
}
