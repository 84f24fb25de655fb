/** The portfolio and its desks under one matrix and one set of volatilities, with what the shocks bring them. */
import type { z } from 'zod';
import type { ShockedRisk, shocks } from '../../../schemas/risk.ts';
import type { Matrix } from '../../engine/linalg/matrix.ts';
import { dot } from '../../engine/linalg/vector.ts';
import { listOf, type Notice } from '../../engine/notices.ts';
import { exposuresOf, riskOf, riskOfEach } from '../../engine/risk/portfolio.ts';
import { spreadShock } from '../../engine/risk/shock.ts';
import type { Message } from '../../messages/message.ts';
import type { Portfolio } from '../book/portfolio.ts';
import type { Assets } from '../market/assets.ts';

/** By asset. */
type Moves = ReadonlyMap<number, number>;

/** A move of over 100% and of over this many annual volatilities was probably meant in percent. */
const IMPLAUSIBLE_MOVE = 3;

export function readShocks(items: z.infer<typeof shocks>, assets: Assets): Moves {
  const moves = new Map<number, number>();
  items.forEach(({ assetsGroup, move }, at) => {
    for (const i of assets.group(assetsGroup, ['shocks', at, 'assetsGroup'], 1)) moves.set(i, move);
  });
  return moves;
}

export function implausibleMoves(moves: Moves | undefined, volatilities: Float64Array): Message[] {
  const suspects = [...(moves ?? [])].filter(
    ([i, move]) => volatilities[i] > 0 && Math.abs(move) > Math.max(1, IMPLAUSIBLE_MOVE * volatilities[i]),
  );
  const wording: Notice['wording'] = (label) =>
    `The shocks move ${listOf(suspects, ([i, move]) => `${label(i)} by ${move}`)}, which is many times a year's ` +
    'volatility. A move is in the unit of the volatilities: for a fall of 15%, usually -0.15.';
  return suspects.length > 0 ? [{ code: 'implausible-shock', wording }] : [];
}

const IMPOSSIBLE_SHOCK: Message = {
  code: 'impossible-shock',
  wording: () =>
    'The shocks cannot happen under this matrix: they move an asset without volatility, or move apart assets that ' +
    'it ties together. The shocked assets were moved as asked, and the others by the nearest shocks that can happen.',
};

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
  return { total, desks, notices: standardDeviations === null ? [IMPOSSIBLE_SHOCK] : [] };
}
