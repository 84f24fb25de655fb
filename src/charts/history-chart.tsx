/** The book's value at risk through time, with the scenarios drawn across it. */
import type { JSX } from 'preact';
import { INK } from './colours.ts';
import { labelOf, measured, type Case } from './comparison.ts';
import { LineChart, type Level } from './line-chart.tsx';

const [YEAR, MONTH] = ['2008'.length, '2008-09'.length];
const FEWEST_YEARS = 3;

/** More names would not fit beside the chart, so the highest are drawn. */
const MOST_LEVELS = 12;

interface HistoryProps {
  readonly width: number;
  readonly height: number;
  readonly history: {
    readonly dates?: readonly string[];
    readonly valueAtRisk: ArrayLike<number | null>;
    readonly valueAtRiskThen: ArrayLike<number | null>;
  };
  readonly today: number;
  readonly scenarios: readonly Omit<Level, 'colour'>[];
  /** Whether a second line has each window's own volatilities. */
  readonly showsThen: boolean;
}

/** Where each year begins, or each month of a short history. */
export function marksOf(dates: readonly string[], length = YEAR): { at: number; text: string }[] {
  const labels = dates.map((date) => date.slice(0, length));
  const marks = labels.flatMap((text, at) => (at > 0 && text !== labels[at - 1] ? [{ at, text }] : []));
  return marks.length < FEWEST_YEARS && length === YEAR ? marksOf(dates, MONTH) : marks;
}

export function levelsOf(scenarios: readonly Case[]): HistoryProps['scenarios'] {
  return measured(scenarios).map((each) => ({ name: labelOf(each), value: each.risk.valueAtRisk }));
}

export function HistoryChart({ history, today, scenarios, showsThen, ...size }: HistoryProps): JSX.Element {
  const line = (values: ArrayLike<number | null>, colour: string): { values: number[]; colour: string } => ({
    values: Array.from(values, (value) => value ?? NaN),
    colour,
  });
  const highest = scenarios.toSorted((a, b) => b.value - a.value).slice(0, MOST_LEVELS);
  return (
    <LineChart
      {...size}
      label="The book's value at risk through time, with the scenarios"
      lines={[
        line(history.valueAtRisk, INK.main),
        ...(showsThen ? [line(history.valueAtRiskThen, INK.faint)] : []),
      ]}
      levels={[
        { name: 'Today', value: today, colour: INK.text },
        ...highest.map((level) => ({ ...level, colour: INK.alarm })),
      ]}
      marks={marksOf(history.dates ?? [])}
    />
  );
}
