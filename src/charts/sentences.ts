/** A study's results in a reader's words. */
import { listed } from './captions.ts';
import type { Attribution, Backtest, Block, Book, InFull, Risk } from './comparison.ts';
import { amount, correlation, counted, exact, exactPercent, shortened, signed, whole } from './format.ts';

/** A smaller share of the value at risk would show as a change of 0.0%. */
const LEAST_CHANGE = 0.0005;
const LONGEST_NAME = 40;

/** Under this p-value, a backtest's result is not put down to chance. */
const SIGNIFICANCE = 0.01;
const ZONE_PERIODS = 250;

export const IN_FULL =
  "“In full” takes a past period's volatilities as well as its correlations, and “worst loss” is the most that today's positions would really have lost over the horizon in it.";

export const brief = (name: string): string => shortened(name, LONGEST_NAME);

export function blockName({ groups: [one, other] }: Block): string {
  return `${one === other ? 'within' : `${brief(one)} with`} ${brief(other)}`;
}

/** Which of a block's pairs drive it, where it has longs and shorts. */
export function driverName({ driver }: Block): string {
  return driver ? (driver.hedges ? 'long against short' : 'same side') : '';
}

/** Whether hedges or like positions bring the change, and the largest block of that kind. */
function causeOf({ correlations, hedges, blocks }: Attribution): string {
  const isHedging = hedges / correlations > 0.5;
  const [rise, fall] = isHedging
    ? ['longs and shorts hedge each other less', 'longs and shorts hedge each other better']
    : ['the holdings move more alike', 'the holdings move less alike'];
  const cause = correlations > 0 ? rise : fall;
  const block = blocks.find(
    ({ valueAtRiskChange, driver }) => valueAtRiskChange * correlations > 0 && !!driver?.hedges === isHedging,
  );
  if (!block) return cause;
  const { from, to } = block.driver ?? block;
  const led = block.groups[0] === block.groups[1] ? 'led by pairs' : 'led by';
  const share = block.valueAtRiskChange / correlations > 0.5 ? 'mostly' : led;
  return `${cause}: ${share} ${blockName(block)}, from ${correlation(from)} to ${correlation(to)}`;
}

/** Why a scenario's value at risk differs from today's, in one sentence. */
export function reasonFor({ valueAtRisk, attribution, inFull }: Risk, name?: string): string {
  if (!attribution) return '';
  const { correlations, volatilities } = attribution;
  const matters = (part: number): boolean =>
    Math.abs(part) > LEAST_CHANGE * (valueAtRisk - correlations - volatilities);
  const subject = name ?? (inFull && !matters(volatilities) ? 'On correlations alone, the risk' : 'The risk');
  const opening = `${subject} is ${correlations + volatilities > 0 ? 'higher' : 'lower'}`;
  if (!matters(correlations))
    return matters(volatilities)
      ? `${opening} by its volatilities alone.`
      : `${subject} is the same as today.`;
  if (!matters(volatilities)) return `${opening} because ${causeOf(attribution)}.`;
  const split = `${opening}: volatilities bring ${signed(volatilities)} and correlations ${signed(correlations)}`;
  return Math.abs(correlations) > Math.abs(volatilities)
    ? `${split}, as ${causeOf(attribution)}.`
    : `${split}.`;
}

/** What one period of a history is called. */
function periodName(periodsPerYear = 0): string {
  if (periodsPerYear >= 240 && periodsPerYear <= 366) return 'day';
  return { 52: 'week', 12: 'month', 4: 'quarter' }[Math.round(periodsPerYear)] ?? 'period';
}

function odds(chance: number): string {
  const count = 1 / chance;
  return Math.abs(count - Math.round(count)) < 1e-6 ? `one in ${whole(count)}` : exactPercent(chance);
}

export function chanceOf({ details: { level, length, capped } = {} }: Risk, periodsPerYear?: number): string {
  if (capped) return 'No correlations at all could be worse for this book.';
  if (level === undefined || length === undefined) return '';
  const isHalfYear = Math.abs(length - (periodsPerYear ?? 0) / 2) <= 0.5;
  const span = isHalfYear ? 'half year' : counted(length, periodName(periodsPerYear));
  return `The chance that correlations over the next ${span} are worse for this book is about ${odds(1 - level)}.`;
}

/** When the worst loss came. It spans whole periods, so it may be longer than the horizon. */
function lossSpan({ periods, from, to }: InFull, periodsPerYear?: number): string {
  const name = periodName(periodsPerYear);
  const span = periods > 1 ? counted(periods, name) : name;
  if (!to) return `in its worst ${span}`;
  // A week is dated by its end, so the date of the first return is not where the span begins.
  if (name !== 'day') return `in the ${span} to ${to}`;
  return periods > 1 ? `in the ${span} from ${from} to ${to}` : `on ${to}`;
}

/** Ends the sentence "Today's positions would have". */
export function lossCaption(inFull: InFull, periodsPerYear?: number): string {
  const { worstLoss } = inFull;
  return `${worstLoss < 0 ? 'still gained' : 'lost'} ${amount(Math.abs(worstLoss))} ${lossSpan(inFull, periodsPerYear)}`;
}

export function backtestCaption(backtest: Backtest, periodsPerYear?: number): string {
  const { periods, exceptions, expected, kupiec, christoffersen, zone } = backtest;
  const name = periodName(periodsPerYear);
  const verdict =
    kupiec.pValue >= SIGNIFICANCE
      ? 'chance can explain that'
      : `too ${exceptions > expected ? 'many' : 'few'} to be chance`;
  return (
    `Backtest, hypothetical on today's positions: the one-${name} figure was exceeded in ${whole(exceptions)} of ` +
    `${counted(periods, name)}, against ${exact(Number(expected.toFixed(expected < 10 ? 1 : 0)))} expected: ${verdict}` +
    `${christoffersen.pValue < SIGNIFICANCE ? ', and they came in clusters' : ''}. The last ${whole(Math.min(periods, ZONE_PERIODS))} are in the ${zone} zone.`
  );
}

/** To tick off against the statement. */
export function bookCaption({ positions, net, gross, currency }: Book): string {
  const money = (value: number): string => `${currency ? `${currency} ` : ''}${amount(value)}`;
  return `${counted(positions, 'position')}, ${money(net)} net and ${money(gross)} gross.`;
}

/** The largest first. */
export function omissionsCaption({ omitted = [] }: Book): string {
  const largest = omitted.toSorted((a, b) => Math.abs(b.value ?? 0) - Math.abs(a.value ?? 0));
  const each = largest.map(
    ({ name, value }) => `${shortened(name, 20)} (${typeof value === 'number' ? amount(value) : 'no value'})`,
  );
  return omitted.length > 0 ? `Left out of every figure: ${listed(each)}.` : 'No position is left out.';
}
