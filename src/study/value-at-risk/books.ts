/** The portfolio and its desks under one matrix and one set of volatilities, with what the shocks bring them. */
import type { z } from 'zod';
import type { ShockedRisk, shocks } from '../../../schemas/risk.ts';
import type { Matrix } from '../../engine/linalg/matrix.ts';
import { dot } from '../../engine/linalg/vector.ts';
import { exposuresOf, riskOf, riskOfEach } from '../../engine/risk/portfolio.ts';
import { spreadShock } from '../../engine/risk/shock.ts';
import { messageIf, type Message } from '../../messages/message.ts';
import type { Portfolio } from '../book/portfolio.ts';
import type { Assets } from '../market/assets.ts';

type Shocks = z.infer<typeof shocks>;

/** By asset. */
type Moves = ReadonlyMap<number, number>;

/** A move of over 100% and of over this many annual volatilities was probably meant in percent. */
const IMPLAUSIBLE_MOVE = 3;

export function readShocks(items: Shocks, assets: Assets): Moves {
  const moves = new Map<number, number>();
  items.forEach(({ assetsGroup, move }, at) => {
    for (const i of assets.group(assetsGroup, ['shocks', at, 'assetsGroup'], 1)) moves.set(i, move);
  });
  return moves;
}

export function implausibleMoves(items: Shocks, moves: Moves, volatilities: Float64Array): Message[] {
  const suspects = new Map(
    [...moves].filter(
      ([i, move]) => volatilities[i] > 0 && Math.abs(move) > Math.max(1, IMPLAUSIBLE_MOVE * volatilities[i]),
    ),
  );
  const sizes = new Set(suspects.values());
  return messageIf(suspects.size > 0, 'implausible-shock', {
    assets: [...suspects.keys()],
    moves: [...suspects.values()],
    items: items.map(({ move }, at) => ({ at, move })).filter(({ move }) => sizes.has(move)),
  });
}

export function measureBooks(
  portfolio: Portfolio,
  matrix: Matrix,
  volatilities: Float64Array,
  moves?: Moves,
): { total: ShockedRisk; desks: ShockedRisk[]; notices: Message[] } {
  const { measure, assumptions } = portfolio;
  const books = [portfolio.weights, ...(portfolio.desks ?? []).map(({ assetsWeights }) => assetsWeights)];
  const [whole, ...parts] = books.map((weights) => exposuresOf(weights, volatilities));
  const risks = [riskOf(matrix, whole, measure), ...riskOfEach(matrix, parts, measure)];
  if (!moves) return { total: risks[0], desks: risks.slice(1), notices: [] };

  const { portfolioValue, horizonDays, daysPerYear } = assumptions;
  const deviations = volatilities.map((each) => each * Math.sqrt(horizonDays / daysPerYear));
  const { assetsMoves, standardDeviations, residualDeviations } = spreadShock(
    matrix,
    deviations,
    moves,
    books,
  );
  const [total, ...desks] = risks.map((risk, at) => ({
    ...risk,
    shock: {
      expectedProfit: portfolioValue * dot(books[at], assetsMoves),
      residualDeviation: portfolioValue * residualDeviations[at],
      assetsMoves,
      standardDeviations,
    },
  }));
  return { total, desks, notices: messageIf(standardDeviations === null, 'impossible-shock', {}) };
}
