/** The cure of two checks: weekly or monthly returns, over the same time as before. */
import { SHORTEST_WINDOW } from '../../../schemas/risk.ts';
import {
  PERIODS_PER_YEAR,
  periodEnds,
  SAME_FREQUENCY,
  type Frequency,
} from '../../engine/history/calendar.ts';
import { frequencyOfPart } from '../../engine/history/history.ts';
import type { LongerPeriods } from '../../messages/codes/checks.ts';
import { FEW_PERIODS, type Asked, type SampledHistory } from './check.ts';

/** The fields that count returns, on any route. */
interface Lengths extends Asked {
  readonly window?: number;
  readonly historyWindow?: number;
  readonly backtest?: { readonly window?: number };
  readonly scenario?: { readonly length?: number };
  readonly scenarios?: string | readonly { readonly length?: number }[];
}

function lengthsOf(asked: Lengths): [pointer: string, length?: number][] {
  const scenarios = typeof asked.scenarios === 'object' ? asked.scenarios : [];
  return [
    ['/sample/last', asked.sample?.last],
    ['/window', asked.window],
    ['/historyWindow', asked.historyWindow],
    ['/backtest/window', asked.backtest?.window],
    ['/scenario/length', asked.scenario?.length],
    ...scenarios.map(({ length }, at): [string, number?] => [`/scenarios/${at}/length`, length]),
  ];
}

/** Those that are longer than the sample's periods, and leave it enough of them; the shortest first. */
export function longerPeriods({ whole, sample, asked }: SampledHistory): LongerPeriods[] {
  const told = frequencyOfPart(whole, sample);
  if (!told) return [];
  return (Object.entries(PERIODS_PER_YEAR) as [Frequency, number][])
    .filter(
      ([frequency, periods]) =>
        periods * SAME_FREQUENCY < told && periodEnds(sample.dates ?? [], frequency).length >= FEW_PERIODS,
    )
    .map(([frequency, periods]) => ({
      frequency,
      lengths: Object.fromEntries(
        lengthsOf(asked).flatMap(([pointer, length]) =>
          length ? [[pointer, Math.max(SHORTEST_WINDOW, Math.round((length * periods) / told))]] : [],
        ),
      ),
    }));
}
