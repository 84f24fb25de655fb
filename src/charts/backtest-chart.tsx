/** The book's profits through time, with each period's value at risk as a loss, and a dot where it was exceeded. */
import type { JSX } from 'preact';
import { INK } from './colours.ts';
import type { Backtest } from './comparison.ts';
import { marksOf } from './history-chart.tsx';
import { LineChart } from './line-chart.tsx';

interface BacktestProps {
  readonly width: number;
  readonly height: number;
  readonly backtest: Backtest;
}

export const BACKTEST_KEY =
  "Grey is the profit that today's positions would have made in each period. Blue is the value at risk from the periods before it, as a loss. A red dot is a loss beyond that.";

export function BacktestChart({ backtest: { series }, ...size }: BacktestProps): JSX.Element | null {
  if (!series) return null;
  const profits = Array.from(series.profits, (profit) => profit ?? NaN);
  const floor = Array.from(series.valueAtRisk, (loss) => -(loss ?? NaN));
  return (
    <LineChart
      {...size}
      label="The book's profits through time, with the losses beyond its value at risk"
      lines={[
        { values: floor, colour: INK.main },
        { values: profits, colour: INK.faint, width: 0.8 },
      ]}
      points={profits.flatMap((value, at) => (value < floor[at] ? { at, value } : []))}
      marks={marksOf(series.dates ?? [])}
    />
  );
}
