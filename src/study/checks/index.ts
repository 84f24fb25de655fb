/** The one list of checks, and the occasions on which it is gone through. */
import type { Estimate } from '../../engine/history/estimation.ts';
import { sliceHistory, type History } from '../../engine/history/history.ts';
import type { Message } from '../../messages/message.ts';
import type { Check, SampledHistory, Stretch } from './check.ts';
import { fewObservations } from './few-observations.ts';
import { frequencyMismatch } from './frequency-mismatch.ts';
import { missingValues } from './missing-values.ts';
import { returnsLookLikePrices } from './returns-look-like-prices.ts';
import { suspectPrice } from './suspect-price.ts';
import { unitMismatch } from './unit-mismatch.ts';
import { zeroVariance } from './zero-variance.ts';

const CHECKS: readonly Check[] = [
  returnsLookLikePrices,
  suspectPrice,
  missingValues,
  zeroVariance,
  fewObservations,
  frequencyMismatch,
  unitMismatch,
];

export function checkSample(history: SampledHistory, estimate?: Estimate): Message[] {
  const isAnnual = estimate !== undefined && !history.asked.assetsVolatilities;
  const stretch = { part: history.sample, isAnnual, ...history };
  return CHECKS.flatMap((check) => [
    ...(check.stretch?.(stretch) ?? []),
    ...((estimate && check.estimate?.(estimate, history)) ?? []),
  ]);
}

/** `periods` ascend, and count those of `past`: the whole history, or that without some dates. */
export function checkPeriod(
  history: SampledHistory,
  past: History,
  periods: readonly number[],
  use: Pick<Stretch, 'isAnnual' | 'isSearch'>,
): Message[] {
  const part = sliceHistory(past, periods[0], periods[periods.length - 1] + 1, []);
  const stretch = { ...history, ...use, part };
  return CHECKS.flatMap((check) => [...(check.stretch?.(stretch) ?? []), ...(check.period?.(stretch) ?? [])]);
}
