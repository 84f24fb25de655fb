/** One bar of a chart that lives in a table's column, so that figures and bars share their rows. */
import type { JSX } from 'preact';
import { INK } from './colours.ts';

interface BarProps {
  readonly value: number;
  readonly today: number;
  /** A crisis with its own volatilities. */
  readonly inFull?: number;
  /** The value of the longest bar. */
  readonly most: number;
}

/** Grey up to today's risk, red for what the scenario adds, and pale red as far as its crisis goes in full. */
export function RiskBar({ value, today, inFull = 0, most }: BarProps): JSX.Element {
  const share = (part: number): string => `${(most > 0 ? (99 * part) / most : 0).toFixed(2)}%`;
  return (
    <svg class="bar" width="100%" height={18} aria-hidden="true">
      {inFull > value && <rect y="15%" height="70%" width={share(inFull)} fill={INK.paleAlarm} />}
      <rect y="15%" height="70%" width={share(Math.min(value, today))} fill={INK.faint} />
      {value > today && (
        <rect y="15%" height="70%" x={share(today)} width={share(value - today)} fill={INK.alarm} />
      )}
      <line x1={share(today)} x2={share(today)} y2="100%" stroke={INK.text} />
    </svg>
  );
}
