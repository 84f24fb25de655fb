/** `shocks`: what given moves of some assets bring each book. */
import type { StudyFields, WholeRisk } from '../../../schemas/study.ts';
import type { Matrix } from '../../engine/linalg/matrix.ts';
import { dot } from '../../engine/linalg/vector.ts';
import { spreadShock } from '../../engine/risk/shock.ts';
import { messageIf, type Message } from '../../messages/message.ts';
import type { Portfolio } from '../book/portfolio.ts';

/** A move of over 100% and of over this many annual volatilities was probably meant in percent. */
const IMPLAUSIBLE_MOVE = 3;

export interface Shocks {
  /** By asset. */
  readonly moves: ReadonlyMap<number, number>;
  readonly notices: Message[];
}

export function readShocks(
  items: NonNullable<StudyFields['shocks']>,
  { market, volatilities }: Portfolio,
): Shocks {
  const moves = new Map<number, number>();
  items.forEach(({ assetsGroup, move }, at) => {
    for (const i of market.assets.group(assetsGroup, ['shocks', at, 'assetsGroup'], 1)) moves.set(i, move);
  });
  const suspects = new Map(
    [...moves].filter(
      ([i, move]) => volatilities[i] > 0 && Math.abs(move) > Math.max(1, IMPLAUSIBLE_MOVE * volatilities[i]),
    ),
  );
  const sizes = new Set(suspects.values());
  const notices = messageIf(suspects.size > 0, 'implausible-shock', {
    assets: [...suspects.keys()],
    moves: [...suspects.values()],
    items: items.map(({ move }, at) => ({ at, move })).filter(({ move }) => sizes.has(move)),
  });
  return { moves, notices };
}

/** One result for each of `books`. */
export function applyShocks(
  { moves }: Shocks,
  books: readonly Float64Array[],
  matrix: Matrix,
  volatilities: Float64Array,
  { portfolioValue, horizonDays, daysPerYear }: Portfolio['assumptions'],
): { results: WholeRisk['shock'][]; notices: Message[] } {
  const deviations = volatilities.map((each) => each * Math.sqrt(horizonDays / daysPerYear));
  const { assetsMoves, standardDeviations, residualDeviations } = spreadShock(
    matrix,
    deviations,
    moves,
    books,
  );
  return {
    results: books.map((weights, at) => ({
      expectedProfit: portfolioValue * dot(weights, assetsMoves),
      residualDeviation: portfolioValue * residualDeviations[at],
      assetsMoves,
      standardDeviations,
    })),
    notices: messageIf(standardDeviations === null, 'impossible-shock', {}),
  };
}
