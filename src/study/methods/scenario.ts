/** A scenario: a choice of method, with what it does to the volatilities. */
import { channel } from 'node:diagnostics_channel';
import { z } from 'zod';
import { LIMITS } from '../../../schemas/limits.ts';
import { volatilityList } from '../../../schemas/market.ts';
import type { Options } from '../../../schemas/options.ts';
import { fields } from '../../../schemas/primitives.ts';
import { exposuresOf } from '../../engine/risk/portfolio.ts';
import type { Circumstances } from '../../messages/definition.ts';
import { explaining, Refusal } from '../../messages/message.ts';
import { assess } from './assess.ts';
import { usesOwnVolatilities } from './historical.ts';
import { methodNamed, methods } from './index.ts';
import type { Method, Setting, Stress } from './method.ts';

/** For a field that `method` does not take, but another does. */
function otherMethodsOption(method: Method, key: string): string | undefined {
  const owners = methods.filter(({ options }) => Object.hasOwn(options, key)).map(({ name }) => `"${name}"`);
  if (owners.length === 0) return undefined;
  return `"${key}" is an option of the method ${owners.join(' or ')}, not of "${method.name}". Leave it out, or change the method.`;
}

/** The `common` fields, with the name and the options of one of the `offered` methods. */
export function choiceOfMethod<Common extends z.ZodRawShape>(
  offered: readonly Method[],
  common: Common,
  byDefault?: Method,
): z.ZodType<Options<Common> & { method?: string }> {
  const [first, ...others] = offered.map((method) => {
    const name = z.literal(method.name);
    return fields(
      { method: method === byDefault ? name.optional() : name, ...common, ...method.options },
      (key) => otherMethodsOption(method, key),
    ).meta({ title: method.name, description: method.description });
  });
  return z.discriminatedUnion('method', [first, ...others]) as z.ZodType<
    Options<Common> & { method?: string }
  >;
}

export const scenario = choiceOfMethod(methods, {
  name: z.string().max(LIMITS.nameLength).optional().describe('By default the method.'),
  stressedVolatilities: volatilityList.optional().describe("Annual; replaces the market's."),
  volatilityMultiplier: z.number().min(0).max(1e6).optional().describe('Multiplies every volatility.'),
}).meta({ id: 'Scenario' });

export type Scenario = z.infer<typeof scenario>;

export interface Outcome extends ReturnType<typeof assess<Stress>> {
  readonly name: string;
  readonly method: string;
  readonly volatilities: Float64Array;
  /** For what else is said of this scenario. */
  readonly circumstances: Circumstances;
}

/** Tells whoever shows progress that a scenario starts: `{ at, name }`. */
export const scenarioStarts = channel('correlation-stress:scenario');

/** `at` is its place in a list of scenarios, if it is in one. */
export function runScenario(
  chosen: Scenario,
  today: Omit<Setting, 'exposures'> & { readonly volatilities: Float64Array },
  at?: number,
): Outcome {
  const { market, path, weights, past } = today;
  const method = methodNamed(chosen.method);
  const { name = method.name, stressedVolatilities = today.volatilities, volatilityMultiplier = 1 } = chosen;
  market.assets.requireCount(stressedVolatilities.length, [...path, 'stressedVolatilities']);
  if (chosen.stressedVolatilities && usesOwnVolatilities(chosen))
    throw Refusal.at(
      [...path, 'stressedVolatilities'],
      'Contradicts volatilities: "then". Leave out one of the two.',
    );

  const exposures =
    weights && exposuresOf(weights, stressedVolatilities).map((each) => each * volatilityMultiplier);
  const circumstances = { scope: path, scenario: at === undefined ? undefined : { at, name } };
  scenarioStarts.publish({ at, name });
  const setting = { market, path, past, weights, exposures };
  const stress = explaining(circumstances, {}, () =>
    assess(market, path, () => method.apply(chosen, setting)),
  );
  const volatilities = (stress.volatilities ?? stressedVolatilities).map(
    (each) => each * volatilityMultiplier,
  );
  const notices = stress.notices.map((each) => ({ ...each, ...circumstances }));
  return { ...stress, name, method: method.name, volatilities, notices, circumstances };
}
