/** ColorBrewer's blue to red, which stays readable with every common kind of colour blindness. */
import { scale } from '@observablehq/plot';

const STEPS = 100;
const diverging = scale({ color: { type: 'linear', scheme: 'BuRd', domain: [-STEPS, STEPS] } });
const COLOURS = Array.from({ length: 2 * STEPS + 1 }, (_, step) => String(diverging.apply(step - STEPS)));
const PIXELS = COLOURS.map((colour) => [...Array.from(colour.matchAll(/\d+/g), Number), 255]);

export const GRADIENT = `linear-gradient(to right, ${COLOURS.filter((_, step) => step % 20 === 0).join()})`;

/** Red, green, blue and opacity for a share of the scale, from -1 to 1. */
export function pixelFor(share: number): readonly number[] {
  return PIXELS[Math.round(STEPS * (1 + Math.max(-1, Math.min(1, share))))];
}

export function isDark(share: number): boolean {
  return Math.abs(share) > 0.62;
}
