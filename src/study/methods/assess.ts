/** A method's result, checked and measured for the answer. */
import type { z } from 'zod';
import type { stressedShape } from '../../../schemas/correlation.ts';
import type { departure } from '../../../schemas/results.ts';
import { certify } from '../../engine/correlation/certify.ts';
import { measureDeparture, type Departure } from '../../engine/correlation/departure.ts';
import { diagnose, type Diagnostics } from '../../engine/correlation/diagnostics.ts';
import type { Stressed } from '../../engine/stress/stressed.ts';
import type { Unworded } from '../../messages/wording.ts';
import { toPositions } from '../market/assets.ts';
import { resultCovariance, type CovarianceFields } from '../market/covariance.ts';
import { envelope, type Market } from '../market/market.ts';
import type { Stress } from './method.ts';
import { attempted, Refusal, type Message, type Path } from '../../messages/message.ts';

interface Assessment {
  readonly departure: z.infer<typeof departure>;
  readonly diagnostics: { readonly target?: Diagnostics; readonly result: Diagnostics };
}

/** Tells a message whether today's matrix is an estimate, which opens cures that the engine cannot know of. */
export function withOrigin({ history }: Market, said: Message): Message {
  return history ? { ...said, facts: { ...said.facts, isEstimated: true } } : said;
}

export function inPositions({ largest, ...sizes }: Departure): Assessment['departure'] {
  return { ...sizes, largest: largest.map((change) => ({ ...change, assets: toPositions(change.assets) })) };
}

/** Runs a method, and lets its result through only if it is valid. A refusal points at `path`. */
export function assess<Result extends Stressed & Pick<Stress, 'targets'>>(
  market: Market,
  path: Path,
  method: () => Result,
): Result & Assessment {
  const run = (): Result & Assessment => {
    const stress = method();
    const { matrix, targets, notices } = stress;
    return {
      ...stress,
      notices: [...(targets?.notices ?? []), ...notices].map((each) => withOrigin(market, each)),
      departure: inPositions(measureDeparture(matrix, targets?.edited ?? market.baseline, targets)),
      diagnostics: { target: targets && diagnose(targets.edited), result: certify(matrix) },
    };
  };
  const result = attempted(() => market.assets.blaming(path, run));
  if (result instanceof Refusal) throw new Refusal(withOrigin(market, result.reason), result.evidence);
  return result;
}

/** The fields that every route with one stressed matrix answers with. */
export function stressedAnswer(
  request: CovarianceFields,
  market: Market,
  stress: Stressed & Assessment,
): Unworded<z.infer<z.ZodObject<typeof stressedShape>>> {
  return {
    assetsCorrelationMatrix: stress.matrix,
    assetsCovarianceMatrix: resultCovariance(request, market, stress.matrix),
    departure: stress.departure,
    diagnostics: { ...market.diagnostics, ...stress.diagnostics },
    ...envelope(market, stress.notices),
  };
}
