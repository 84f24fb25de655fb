import type { Pair } from '../../messages/message.ts';

/** The `limit` pairs with the highest score, highest first. Ties keep their order; a NaN score is left out. */
export function topPairs(assets: number, limit: number, score: (i: number, j: number) => number): Pair[] {
  let leaders: { pair: Pair; score: number }[] = [];
  let threshold = -Infinity;
  const trim = (): void => {
    leaders = leaders.sort((a, b) => b.score - a.score).slice(0, limit);
  };
  for (let i = 0; i < assets; i++) {
    for (let j = i + 1; j < assets; j++) {
      const value = score(i, j);
      if (!(value > threshold)) continue;
      leaders.push({ pair: [i, j], score: value });
      if (leaders.length < 2 * limit) continue;
      trim();
      threshold = leaders[limit - 1].score;
    }
  }
  trim();
  return leaders.map(({ pair }) => pair);
}
