/** Why a few correlations cannot hold together. It is a part of several messages. */
import type { Naming } from '../definition.ts';
import { figure } from '../phrases.ts';

export interface Conflict {
  readonly assets: readonly number[];
  /** For two assets their correlation, and for three ρ₁₂, ρ₁₃ and ρ₂₃. For more, their block's smallest eigenvalue. */
  readonly values: readonly number[];
}

/** A bound, rounded up or down, so that a sender who takes it at its word stays within it. */
export function roundBound(value: number, direction: 'up' | 'down', digits = 4): number {
  const nearest = Number(value.toPrecision(digits));
  const sign = direction === 'up' ? 1 : -1;
  if (sign * (nearest - value) >= -4 * Number.EPSILON) return nearest;
  const step = 10 ** (Math.floor(Math.log10(Math.abs(value))) + 1 - digits);
  return Number((nearest + sign * step).toPrecision(digits));
}

/** With ρ₁₂ and ρ₁₃ given, ρ₂₃ lies within ρ₁₂ρ₁₃ ± √((1 - ρ₁₂²)(1 - ρ₁₃²)). */
function explainTriple({ assets: [pivot, a, b], values }: Conflict, name: Naming): string {
  const [first, second, third] = values;
  const [middle, reach] = [first * second, Math.sqrt((1 - first ** 2) * (1 - second ** 2))];
  // Short figures would hide a narrow miss, or a narrow range.
  const digits = Math.min(reach, Math.abs(third - middle) - reach) > 1e-3 ? 4 : 7;
  const [from, to] = [roundBound(middle - reach, 'up', digits), roundBound(middle + reach, 'down', digits)];
  return (
    `With ${name.pair([pivot, a])} at ${figure(first, digits)} and ${name.pair([pivot, b])} at ${figure(second, digits)}, ` +
    `${name.pair([a, b])} must ${from < to ? `lie between ${from} and ${to}` : `be ${middle}`}, but it is ${figure(third, digits)}.`
  );
}

export function explainConflict(conflict: Conflict, name: Naming): string {
  const { assets, values } = conflict;
  if (assets.length === 3) return explainTriple(conflict, name);
  return assets.length === 2
    ? `${name.pair([assets[0], assets[1]])} is ${figure(values[0], 7)}, outside [-1, 1].`
    : `The correlations among ${name.assets(assets)} cannot hold together: their block has an eigenvalue of ${figure(values[0])}.`;
}
