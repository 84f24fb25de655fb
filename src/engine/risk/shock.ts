/**
 * What the other assets are expected to do when some make given moves (Kupiec 1998): the normal distribution,
 * conditional on those moves. Everything here is over the horizon.
 */
import { regressOn } from '../correlation/regression.ts';
import { multiplyVector } from '../linalg/kernels.ts';
import type { Matrix } from '../linalg/matrix.ts';
import { norm, vector } from '../linalg/vector.ts';
import { volatilityOfEach } from './portfolio.ts';

/** Moves that need a riskless mix to move by more than this share of their size cannot happen. */
const IMPOSSIBLE_SHARE = 1e-6;

export interface Shock {
  readonly assetsMoves: Float64Array;
  /** The Mahalanobis length of the given moves; null if they cannot happen. */
  readonly standardDeviations: number | null;
  /** For each book, the standard deviation that the given moves leave open. */
  readonly residualDeviations: number[];
}

/** `moves` is by asset. Of moves that cannot happen, the others follow the nearest that can. */
export function spreadShock(
  correlations: Matrix,
  deviations: Float64Array,
  moves: ReadonlyMap<number, number>,
  books: readonly Float64Array[],
): Shock {
  const inDeviations = ([i, move]: [number, number]): number => move / deviations[i];
  const telling = [...moves].filter((each) => Number.isFinite(inDeviations(each) ** 2));
  const movesRiskless = [...moves].some((each) => inDeviations(each) ** 2 === Infinity);
  const scores = Float64Array.from(telling, inDeviations);
  const { others, slopes, residual, whitening, riskless } = regressOn(
    correlations,
    telling.map(([i]) => i),
  );

  const assetsMoves = new Float64Array(deviations.length);
  multiplyVector(slopes, scores).forEach(
    (score, a) => (assetsMoves[others[a]] = score * deviations[others[a]]),
  );
  moves.forEach((move, i) => (assetsMoves[i] = move));
  const canHappen =
    !movesRiskless && norm(multiplyVector(riskless, scores)) <= IMPOSSIBLE_SHARE * norm(scores);
  const exposures = books.map((weights) =>
    vector(others.length, (a) => weights[others[a]] * deviations[others[a]]),
  );
  return {
    assetsMoves,
    standardDeviations: canHappen ? norm(multiplyVector(whitening, scores)) : null,
    residualDeviations: volatilityOfEach(residual, exposures).map(({ volatility }) => volatility),
  };
}
