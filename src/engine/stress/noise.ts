/** Seeded random numbers of unit variance. */
import chiSquared from '@stdlib/random-base-chisquare';
import standardNormal from '@stdlib/random-base-improved-ziggurat';

export interface Draws {
  readonly draws: number;
  readonly seed: number;
  /** Student's t, scaled to the same variance. Normal if absent. */
  readonly degreesOfFreedom?: number;
}

/** Gives the next draws, of `size` uncorrelated numbers each. Under Student's t, those of one draw share their scale. */
export function noiseSource(
  size: number,
  { seed, degreesOfFreedom }: Draws,
): (draws: number) => Float64Array {
  const normal = standardNormal.factory({ seed: Uint32Array.of(seed, 1) });
  const mixing = degreesOfFreedom && chiSquared.factory(degreesOfFreedom, { seed: Uint32Array.of(seed, 2) });
  return (draws) => {
    const noise = new Float64Array(draws * size);
    for (let draw = 0, at = 0; draw < draws; draw++) {
      const scale = mixing ? Math.sqrt((degreesOfFreedom - 2) / mixing()) : 1;
      for (let i = 0; i < size; i++) noise[at++] = scale * normal();
    }
    return noise;
  };
}
