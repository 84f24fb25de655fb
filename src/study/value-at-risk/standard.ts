/** `scenarios: "standard"`: the scenarios that suit a market and a book. Each is offered only where it can be answered. */
import { group } from 'd3-array';
import type { GroupReference } from '../../../schemas/primitives.ts';
import type { TypedScenario } from '../../../schemas/study.ts';
import { areCalendarDates, isBefore, rangeOf } from '../../engine/history/calendar.ts';
import type { History } from '../../engine/history/history.ts';
import type { Matrix } from '../../engine/linalg/matrix.ts';
import { indices } from '../../engine/linalg/vector.ts';
import { FEWEST_WINDOWS } from '../../engine/risk/plausible.ts';
import { presentIn } from '../../engine/stress/historical.ts';
import { message, messageIf, type Message } from '../../messages/message.ts';
import { toPositions, type Assets } from '../market/assets.ts';
import { sharedByHeld } from '../market/windows.ts';
import { MOST_PROXIED, shareOfGross } from '../methods/historical.ts';
import { halfYear } from '../methods/plausible.ts';

const CRISES = [
  { name: 'Russia and LTCM, 1998', from: '1998-08', to: '1998-10' },
  { name: 'Dot-com bust, 2000–02', from: '2000-03', to: '2002-10' },
  { name: 'Financial crisis, 2008–09', from: '2008-09', to: '2009-03' },
  { name: 'Euro debt crisis, 2011', from: '2011-07', to: '2011-11' },
  { name: 'China and oil, 2015–16', from: '2015-08', to: '2016-02' },
  { name: 'Covid, 2020', from: '2020-02', to: '2020-04' },
  { name: 'Rate rises, 2022', from: '2022-01', to: '2022-10' },
];
const MOST_CRISES = 5;

type Crisis = (typeof CRISES)[number];
type Obstacle = 'few' | 'holidays' | 'unlisted';

/** What the list costs at most, for sizing a request before its data are looked at. */
export const LONGEST_STANDARD: readonly { method: string; length?: number }[] = [
  { method: 'plausible' },
  { method: 'worstWindow', length: halfYear(252) },
  ...Array.from({ length: MOST_CRISES }, () => ({ method: 'historical' })),
  ...Array.from({ length: 3 }, () => ({ method: 'nearest' })),
];

/** Where there are too many, these stay. The others give way from the oldest. */
const GREATEST_CRISES = ['2008-09', '2020-02'];

/** Correlations from fewer returns are mostly noise. */
const FEWEST_RETURNS = 20;

export interface Subject {
  readonly assets: Assets;
  readonly weights: Float64Array;
  readonly history?: History;
  readonly periodsPerYear?: number;
}

export interface Standard {
  readonly scenarios: TypedScenario[];
  /** The length of the worst window, where the history has room for one. */
  readonly window?: number;
  readonly notices: Message[];
}

/** Those that the dates span, each with what keeps it out of the study. */
function spannedCrises({ history, weights }: Subject): (Crisis & { obstacle?: Obstacle })[] {
  const dates = history?.dates;
  if (!dates || !areCalendarDates(dates)) return [];
  return CRISES.flatMap((crisis) => {
    const [start, end] = rangeOf(dates, crisis);
    if (end === start || isBefore(crisis.from, dates[start]) || isBefore(dates[end - 1], crisis.to))
      return [];
    const periods = indices(end - start).map((t) => start + t);
    const isHeldIn = (returns: Matrix): boolean =>
      shareOfGross(weights, presentIn(returns, periods)) >= 1 - MOST_PROXIED;
    if (periods.length < FEWEST_RETURNS) return { ...crisis, obstacle: 'few' as const };
    if (isHeldIn(history.returns)) return crisis;
    return { ...crisis, obstacle: isHeldIn(history.carried) ? ('holidays' as const) : ('unlisted' as const) };
  });
}

function crises(subject: Subject): Standard {
  const spanned = spannedCrises(subject);
  const isGreat = ({ from }: Crisis): boolean => GREATEST_CRISES.includes(from);
  const covered = spanned.filter(({ obstacle }) => !obstacle);
  const spare = covered
    .filter((crisis) => !isGreat(crisis))
    .slice(0, Math.max(0, covered.length - MOST_CRISES));
  // A reader takes the worst of the list for the worst that the history has.
  const missed = spanned.filter((crisis) => crisis.obstacle && isGreat(crisis));
  return {
    scenarios: covered
      .filter((crisis) => !spare.includes(crisis))
      .map(({ name, from, to }) => ({ name, method: 'historical', from, to })),
    notices: [...group(missed, ({ obstacle }) => obstacle)].map(([obstacle, some]) => {
      const names = some.map(({ name }) => name);
      return obstacle === 'holidays'
        ? message('crisis-omitted/holidays', { names })
        : message('crisis-omitted', { names, isCoarse: obstacle === 'few' });
    }),
  };
}

function fromWindows({ history, weights, periodsPerYear }: Subject): Standard {
  const periods = history ? sharedByHeld(history, weights).periods.length : 0;
  const half = periodsPerYear && halfYear(periodsPerYear);
  const length = half && Math.max(half, FEWEST_RETURNS);
  const needed = length && FEWEST_WINDOWS * length;
  const isShort = !needed || periods < needed;
  const scenarios: TypedScenario[] = isShort
    ? []
    : [{ name: 'Plausible worst', method: 'plausible', ...(length !== half && { length }) }];
  const notices = messageIf(isShort, 'standard-shortened', { needed, periods });
  if (!length || periods < 2 * length) return { scenarios, notices };
  const name = `The book's worst ${length === half ? 'half year' : `${length} periods`}`;
  return { scenarios: [...scenarios, { name, method: 'worstWindow', length }], window: length, notices };
}

function targeting(name: string, ...targets: object[]): TypedScenario {
  return { name, method: 'nearest', targets, ifImpossible: 'closest' };
}

function weakenedHedges({ assets, weights }: Subject): TypedScenario[] {
  const sides = [1, -1].map((sign) => indices(assets.count).filter((i) => Math.sign(weights[i]) === sign));
  if (sides.some((members) => members.length === 0)) return [];
  const [long, short] = ['long', 'short'].map((side, at): GroupReference =>
    assets.groups.has(side) ? toPositions(sides[at]) : side,
  );
  // Among held assets this is always valid. Any room that the others need must not be taken from within a side.
  const kept = [long, short].filter((_, at) => weights.includes(0) && sides[at].length > 1);
  return [
    targeting(
      'Hedges weaken by a quarter',
      { assetsGroup: long, otherGroup: short, scale: 0.75 },
      ...kept.map((assetsGroup) => ({ assetsGroup, scale: 1 })),
    ),
  ];
}

export function standardScenarios(subject: Subject): Standard {
  const { count, groups } = subject.assets;
  const { scenarios, window, notices } = fromWindows(subject);
  const past = crises(subject);
  scenarios.push(...past.scenarios);
  notices.push(...past.notices);
  if (count > 1)
    scenarios.push(
      targeting('Everything a quarter of the way to 1', { assetsGroup: 'all', towardOne: 0.25 }),
    );
  if ([...groups.values()].some((members) => members.length > 1))
    scenarios.push(targeting('Each sector +0.2', { eachGroup: true, shift: 0.2 }));
  return { scenarios: [...scenarios, ...weakenedHedges(subject)], window, notices };
}
