/** The portfolio and the measure of a risk request. */
import type { MarketFields } from '../../schemas/market.ts';
import { Problem } from '../../schemas/problem.ts';
import type { MeasureFields } from '../../schemas/risk.ts';
import { measureOf, type Measure } from '../../src/engine/risk/measure.ts';
import { exposuresOf, riskOf, type Risk } from '../../src/engine/risk/portfolio.ts';
import { readMarket, type Market } from './market.ts';
import { sampleFrequency } from './sample.ts';

export interface RiskSetting {
  readonly market: Market;
  readonly volatilities: Float64Array;
  readonly measure: Measure;
  readonly assumptions: MeasureFields;
}

export interface Portfolio extends RiskSetting {
  readonly exposures: Float64Array;
  readonly baseline: Risk;
}

function requireVolatilities({ volatilities, history }: Market): Float64Array {
  if (volatilities) return volatilities;
  if (!history)
    throw Problem.at(['assetsVolatilities'], 'Is required: risk needs an annual volatility for each asset.');
  const frequency = sampleFrequency(history);
  const figures = frequency
    ? `by the dates it is ${frequency}`
    : '252 for daily data, 52 for weekly, 12 for monthly';
  throw Problem.at(
    ['periodsPerYear'],
    `Is required to make the volatilities annual: ${figures}. Or send assetsVolatilities.`,
  );
}

export function readRiskSetting(request: MarketFields & MeasureFields): RiskSetting {
  const market = readMarket(request);
  const { confidenceLevel, horizonDays, daysPerYear, portfolioValue, degreesOfFreedom } = request;
  const assumptions = { confidenceLevel, horizonDays, daysPerYear, portfolioValue, degreesOfFreedom };
  return { market, volatilities: requireVolatilities(market), measure: measureOf(assumptions), assumptions };
}

export function readWeights({ assets }: Market, weights: Float64Array | undefined): Float64Array {
  if (!weights) throw Problem.at(['assetsWeights'], 'Is required, unless portfolio is "riskParity".');
  assets.requireCount(weights.length, ['assetsWeights']);
  return weights;
}

export function readPortfolio(
  request: MarketFields & MeasureFields & { assetsWeights: Float64Array },
): Portfolio {
  const setting = readRiskSetting(request);
  const exposures = exposuresOf(readWeights(setting.market, request.assetsWeights), setting.volatilities);
  return { ...setting, exposures, baseline: riskOf(setting.market.baseline, exposures, setting.measure) };
}
