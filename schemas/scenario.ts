import { z } from 'zod';
import { LIMITS } from './limits.ts';
import { correlationTable, volatilityList } from './market.ts';
import {
  anglesShape,
  fingerShape,
  leastChangeShape,
  leonShape,
  optionalGroup,
  otherMethodsOption,
  shrinkageShape,
} from './methods.ts';
import { fields } from './primitives.ts';

const commonShape = {
  name: z.string().max(LIMITS.nameLength).optional().describe('By default the method.'),
  stressedVolatilities: volatilityList.optional().describe("Annual; replaces the market's."),
  volatilityMultiplier: z.number().min(0).max(1e6).optional().describe('Multiplies every volatility.'),
};

type Variant<Method extends string, Shape extends z.ZodRawShape> = z.ZodObject<
  { method: z.ZodLiteral<Method> } & typeof commonShape & Shape,
  z.core.$strict
>;

function variant<Method extends string, Shape extends z.ZodRawShape>(
  method: Method,
  description: string,
  shape: Shape,
): Variant<Method, Shape> {
  return fields({ method: z.literal(method), ...commonShape, ...shape }, otherMethodsOption(method)).meta({
    title: method,
    description,
  });
}

export const scenario = z
  .discriminatedUnion('method', [
    variant('nearest', 'The targets exactly, with the least change to the rest.', leastChangeShape),
    variant('shrinkage', 'Part of the way to another matrix, or to the bounds of a group.', shrinkageShape),
    variant('finger', "Mixes each member's return with its group's mean.", fingerShape),
    variant('leon', 'Finger, with the correlations to other assets stepped back.', leonShape),
    variant('angles', "Substitutes the targeted assets' correlative angles.", anglesShape),
    variant('worstCase', 'The correlations within a group that give the highest value at risk.', {
      assetsGroup: optionalGroup,
    }),
    variant('bestCase', 'The correlations within a group that give the lowest value at risk.', {
      assetsGroup: optionalGroup,
    }),
    variant('matrix', 'A valid matrix of your own.', { stressedCorrelationMatrix: correlationTable }),
    variant('unchanged', "Today's correlations: stresses the volatilities only.", {}),
  ])
  .meta({ id: 'Scenario' });

export type Scenario = z.infer<typeof scenario>;
