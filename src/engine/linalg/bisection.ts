/**
 * Where a test stops holding, between a point at which it is known to hold and one at which it is not, in either order.
 * Gives the last point that held, once the two are within `precision`. `split` chooses the next point to try.
 */
export function bisect(
  [good, bad]: readonly [number, number],
  precision: number,
  holds: (point: number) => boolean,
  split = (from: number, to: number): number => (from + to) / 2,
): number {
  while (Math.abs(bad - good) > precision) {
    const middle = split(good, bad);
    if (middle === good || middle === bad) break;
    if (holds(middle)) good = middle;
    else bad = middle;
  }
  return good;
}

/** The least whole number above `tooFew` that suffices, given that `enough` does. It is quickest if that is small. */
export function leastSufficient(
  tooFew: number,
  enough: number,
  suffices: (count: number) => boolean,
): number {
  const doubling = (many: number, few: number): number => Math.min(2 * few - tooFew + 1, (few + many) >> 1);
  return bisect([enough, tooFew], 1, suffices, doubling);
}
