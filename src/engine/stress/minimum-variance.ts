/** The correlations under which a sum of variables with given standard deviations has the least variance. */
import { largestMagnitude, sum } from '../linalg/vector.ts';
import { bisect } from '../linalg/bisection.ts';

/**
 * If the largest size outweighs all the others together, they all oppose it. Otherwise the sum can vanish, in many
 * ways once there are more than three. This is the way that does not depend on their order: with s₁ the largest,
 * m the next, rᵢ = sᵢ/m and p ≤ ½, put u = p(1 - p)/m², wᵢ = 2sᵢ²/(1 + √(1 - rᵢ² + rᵢ²(1 - 2p)²)) and W = Σwᵢ, and
 * solve W(1 - uW) = s₁² for p. The covariances are -u·wᵢwⱼ among the others, and -wⱼ(1 - uW) with the largest.
 *
 * A variable of size zero is left uncorrelated.
 */
export function minimumVarianceCorrelation(sizes: Float64Array): (a: number, b: number) => number {
  const leader = sizes.indexOf(largestMagnitude(sizes));
  const others = sizes.with(leader, 0);
  if (sizes[leader] >= sum(others)) {
    return (a, b) => (sizes[a] === 0 || sizes[b] === 0 ? 0 : a === leader || b === leader ? -1 : 1);
  }

  // In units of m; the shares are wᵢ/sᵢ.
  const second = largestMagnitude(others);
  const ratios = others.map((size) => size / second);
  const leaderRatio = sizes[leader] / second;
  const shareAt = (p: number, r: number): number =>
    (2 * r) / (1 + Math.sqrt((1 - r) * (1 + r) + (r * (1 - 2 * p)) ** 2));
  const totalAt = (p: number): number => {
    let total = 0;
    for (let i = 0; i < ratios.length; i++) total += shareAt(p, ratios[i]) * ratios[i];
    return total;
  };
  const suffices = (p: number): boolean => {
    const total = totalAt(p);
    return total * (1 - p * (1 - p) * total) >= leaderRatio ** 2;
  };

  let [enough, tooLittle] = [0, 0.5];
  while (!suffices(enough) && enough > -1 / Number.EPSILON) [enough, tooLittle] = [2 * enough - 1, enough];
  enough = bisect([enough, tooLittle], Number.EPSILON / 4, suffices);

  const shares = ratios.map((r) => shareAt(enough, r));
  const u = enough * (1 - enough);
  // At the root, 1 - uW = s₁²/W; this form does not cancel.
  const withLeader = -leaderRatio / totalAt(enough);
  return (a, b) =>
    a === leader || b === leader ? withLeader * (shares[a] + shares[b]) : -u * shares[a] * shares[b];
}
