import type { JSX } from 'preact';
import { measureCaption } from './captions.ts';
import { worstOf, type Comparison } from './comparison.ts';
import { Figures } from './figures.tsx';
import { amount, change, difference, shortened } from './format.ts';

export function Headline({ today: { risk }, scenarios, assumptions }: Comparison): JSX.Element {
  const worst = worstOf(scenarios);
  const today = ['Value at risk today', amount(risk.valueAtRisk), measureCaption(assumptions)] as const;
  if (!worst) return <Figures items={[today, ['Expected shortfall', amount(risk.expectedShortfall)]]} />;
  const { valueAtRisk } = worst.risk;
  return (
    <Figures
      items={[
        today,
        ['In the worst scenario', amount(valueAtRisk), shortened(worst.name, 70)],
        ['Against today', change(valueAtRisk, risk.valueAtRisk), difference(valueAtRisk - risk.valueAtRisk)],
      ]}
    />
  );
}
