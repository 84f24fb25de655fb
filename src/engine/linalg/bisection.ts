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
