/** `historyWindow`: the portfolio's risk through time, and where a matrix stands in it. */
import type { z } from 'zod';
import type { riskHistory } from '../../../schemas/study.ts';
import type { Matrix } from '../../engine/linalg/matrix.ts';
import { volatilityOf } from '../../engine/risk/portfolio.ts';
import type { Message } from '../../messages/message.ts';
import type { Portfolio } from '../book/portfolio.ts';
import { checkPeriod } from '../checks/index.ts';
import { annualFactor, requirePast, type Past } from '../market/past.ts';
import { searchWindows } from '../market/windows.ts';

/** A window's volatility and that of its matrix are computed in two ways, which agree to within this share. */
const SAME_VOLATILITY = 1e-9;

export interface RiskHistory {
  readonly history: z.infer<typeof riskHistory>;
  readonly percentileOf: (matrix: Matrix) => number;
  readonly notices: Message[];
}

export function readRiskHistory(portfolio: Portfolio, given: Past | undefined, length: number): RiskHistory {
  const { market, exposures, measure } = portfolio;
  const path = ['historyWindow'];
  const past = requirePast(given, path);
  const annual = annualFactor(past);
  const { periods, withToday, withOwn, notices } = searchWindows(
    past,
    market.assets,
    portfolio,
    length,
    path,
  );
  const { dates } = past.history;
  return {
    history: {
      dates: dates && periods.slice(length - 1).map((t) => dates[t]),
      valueAtRisk: withToday.map((volatility) => measure.valueAtRisk * volatility),
      valueAtRiskThen: withOwn.map((deviation) => measure.valueAtRisk * annual * deviation),
    },
    percentileOf(matrix): number {
      const level = volatilityOf(matrix, exposures).volatility * (1 + SAME_VOLATILITY);
      return withToday.filter((volatility) => volatility <= level).length / withToday.length;
    },
    notices: [
      ...notices,
      ...checkPeriod(past.sampled, past.history, periods, { isAnnual: true, isSearch: true }),
    ],
  };
}
