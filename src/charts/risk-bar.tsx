/** One bar of a chart that lives in a table's column, so that figures and bars share their rows. */
import type { JSX } from 'preact';
import { INK } from './colours.ts';

interface BarProps {
  readonly value: number;
  readonly today: number;
  /** The value of the longest bar. */
  readonly most: number;
}

/** Grey up to today's risk, red for what the scenario adds, and an empty stretch for what it takes away. */
export function RiskBar({ value, today, most }: BarProps): JSX.Element {
  const share = (part: number): string => `${(most > 0 ? (99 * part) / most : 0).toFixed(2)}%`;
  return (
    <svg class="bar" width="100%" height={18} aria-hidden="true">
      <rect y={3} height={12} width={share(Math.min(value, today))} fill={INK.faint} />
      {value > today && (
        <rect y={3} height={12} x={share(today)} width={share(value - today)} fill={INK.alarm} />
      )}
      <line x1={share(today)} x2={share(today)} y2={18} stroke={INK.text} />
    </svg>
  );
}
