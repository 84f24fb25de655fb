/** The lowest and the highest value that an unknown pair has in any valid completion. */
import { clampCorrelation } from '../correlation/entries.ts';
import { PairSet } from '../correlation/pair-set.ts';
import { smallestEigenvalue } from '../correlation/spectrum.ts';
import { Matrix } from '../linalg/matrix.ts';
import { indices } from '../linalg/vector.ts';
import { pairBounds } from './pair-bounds.ts';
import { explain } from './room.ts';
import { ZERO_EIGENVALUE } from '../tolerances.ts';
import { unknownPairs } from '../entropy/completion.ts';
import { climbFrom, climbUntil } from '../entropy/determinant.ts';
import { Pattern } from '../entropy/pattern.ts';
import { messageIf, type Message, type Pair } from '../../messages/message.ts';

type Range = [minimum: number, maximum: number];

/** In floating-point operations: a few seconds. It is counted, not timed, so that a request always has the same answer. */
const BUDGET = 1e11;

/** About what a search for both ends takes. */
const STEPS_PER_RANGE = 100;

/** An end is missed by about the inverse of the last pull. */
const PULLS = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9];
const CENTRED_DECREMENT = 0.1;

/**
 * The closed form, for a pair that the assets known to both separate: if those are all known to each other, the two
 * sides can be turned against each other at will, and only what those assets explain is fixed.
 */
function separatedBy(
  separator: number[],
  unknown: PairSet,
  completed: Matrix,
): (pair: Pair) => Range | undefined {
  const n = completed.rows;
  if (separator.some((i) => separator.some((j) => unknown.has(i, j)))) return () => undefined;
  const isSeparator = new Set(separator);
  const sides = PairSet.where(
    n,
    (i, j) => !unknown.has(i, j) && !isSeparator.has(i) && !isSeparator.has(j),
  ).connectedGroups();
  const others = indices(n).filter((i) => !isSeparator.has(i));
  const { explained } = explain(completed, others);
  return ([i, j]) => {
    if (sides.some((side) => side.includes(i) && side.includes(j))) return undefined;
    const [a, b] = [others.indexOf(i), others.indexOf(j)];
    const reach = Math.sqrt(Math.max(0, 1 - explained.get(a, a)) * Math.max(0, 1 - explained.get(b, b)));
    return [explained.get(a, b) - reach, explained.get(a, b) + reach];
  };
}

/** Pulls ever harder on the pair, while the determinant keeps the matrix valid. */
function searched(completed: Matrix, free: Pattern, pair: Pair): Range {
  const start = climbFrom(
    completed.shiftDiagonal(Math.max(0, ZERO_EIGENVALUE - smallestEigenvalue(completed))),
  );
  const onPair = new Matrix(completed.rows, completed.rows);
  onPair.setPair(...pair, 0.5);
  const unit = free.read(onPair);
  const end = (sign: number): number => {
    let point = start;
    for (const pull of PULLS)
      point &&= climbUntil(
        point,
        free,
        CENTRED_DECREMENT,
        unit.map((value) => sign * pull * value),
      );
    return (point?.matrix ?? completed).get(...pair);
  };
  return [end(-1), end(1)];
}

export function rangesOfUnknown(
  partial: Matrix,
  completed: Matrix,
  pairs: readonly Pair[],
): { ranges: Range[]; notices: Message[] } {
  const n = partial.rows;
  const unknown = unknownPairs(partial);
  const free = new Pattern(unknown, false);
  const searchCost =
    STEPS_PER_RANGE * (3 * n ** 3 + unknown.size ** 3 / 3 + 200 * (n ** 2 + unknown.size ** 2));
  let budget = BUDGET + 10 * n ** 3;
  const affords = (cost: number): boolean => cost <= budget && (budget -= cost) >= 0;

  const closedForms = new Map<string, ReturnType<typeof separatedBy>>();
  const exactRange = (pair: Pair): Range | undefined => {
    const separator = indices(n).filter((k) => !unknown.has(pair[0], k) && !unknown.has(pair[1], k));
    const key = separator.join();
    if (!closedForms.has(key) && affords(n ** 3 + 200 * n ** 2))
      closedForms.set(key, separatedBy(separator, unknown, completed));
    return (
      closedForms.get(key)?.(pair) ?? (affords(searchCost) ? searched(completed, free, pair) : undefined)
    );
  };

  const narrowed: Pair[] = [];
  let ownBounds: ReturnType<typeof pairBounds> | undefined;
  const ranges = pairs.map((pair): Range => {
    const exact = exactRange(pair);
    if (!exact) narrowed.push(pair);
    const [low, high] = exact ?? (ownBounds ??= pairBounds(completed))(...pair);
    const value = completed.get(...pair);
    return [clampCorrelation(Math.min(low, value)), clampCorrelation(Math.max(high, value))];
  });
  return { ranges, notices: messageIf(narrowed.length > 0, 'ranges-understated', { pairs: narrowed }) };
}
