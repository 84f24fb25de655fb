/** The portfolio and the measure of a risk request. */
import type { MarketFields } from '../../../schemas/market.ts';
import type { BookFields } from '../../../schemas/book.ts';
import type { MeasureFields } from '../../../schemas/risk.ts';
import { measureOf, type Measure } from '../../engine/risk/measure.ts';
import { exposuresOf, riskOf, type Risk } from '../../engine/risk/portfolio.ts';
import { readMarket, requireVolatilities, type Market } from '../market/market.ts';
import type { Replacing } from '../market/unknown.ts';
import { readBook, type Book } from './book.ts';

export interface RiskSetting {
  readonly market: Market;
  readonly volatilities: Float64Array;
  readonly measure: Measure;
  readonly assumptions: MeasureFields;
}

export interface Portfolio extends RiskSetting, Book {
  readonly exposures: Float64Array;
  readonly baseline: Risk;
}

export function readRiskSetting(request: MarketFields & MeasureFields, replacing?: Replacing): RiskSetting {
  const market = readMarket(request, replacing);
  const { confidenceLevel, horizonDays, daysPerYear, portfolioValue, degreesOfFreedom } = request;
  const assumptions = { confidenceLevel, horizonDays, daysPerYear, portfolioValue, degreesOfFreedom };
  return { market, volatilities: requireVolatilities(market), measure: measureOf(assumptions), assumptions };
}

export function readPortfolio(request: MarketFields & MeasureFields & BookFields): Portfolio {
  const setting = readRiskSetting(request);
  const book = readBook(setting.market, request);
  const exposures = exposuresOf(book.weights, setting.volatilities);
  return {
    ...setting,
    ...book,
    exposures,
    baseline: riskOf(setting.market.baseline, exposures, setting.measure),
  };
}
