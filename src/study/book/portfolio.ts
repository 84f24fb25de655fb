/** The portfolio and the measure of a risk request. */
import type { MarketFields } from '../../../schemas/market.ts';
import { Problem } from '../../../schemas/problem.ts';
import type { BookFields, MeasureFields } from '../../../schemas/risk.ts';
import { addScaled } from '../../engine/linalg/vector.ts';
import { measureOf, type Measure } from '../../engine/risk/measure.ts';
import { exposuresOf, riskOf, type Risk } from '../../engine/risk/portfolio.ts';
import { exactlyOne } from '../../../schemas/choice.ts';
import { readMarket, type Market } from '../market/market.ts';
import { sampleFrequency } from '../market/sample.ts';
import type { Replacing } from '../market/unknown.ts';

export interface RiskSetting {
  readonly market: Market;
  readonly volatilities: Float64Array;
  readonly measure: Measure;
  readonly assumptions: MeasureFields;
}

export interface Book {
  /** The sum of the desks, if there are any. */
  readonly weights: Float64Array;
  readonly desks?: BookFields['portfolios'];
}

export interface Portfolio extends RiskSetting, Book {
  readonly exposures: Float64Array;
  readonly baseline: Risk;
}

export function requireVolatilities({ volatilities, history }: Market): Float64Array {
  if (volatilities) return volatilities;
  if (!history)
    throw Problem.at(['assetsVolatilities'], 'Is required here: an annual volatility for each asset.');
  const frequency = sampleFrequency(history);
  const figures = frequency
    ? `by the dates it is ${frequency}`
    : '252 for daily data, 52 for weekly, 12 for monthly';
  throw Problem.at(
    ['periodsPerYear'],
    `Is required to make the volatilities annual: ${figures}. Or send assetsVolatilities.`,
  );
}

export function readRiskSetting(request: MarketFields & MeasureFields, replacing?: Replacing): RiskSetting {
  const market = readMarket(request, replacing);
  const { confidenceLevel, horizonDays, daysPerYear, portfolioValue, degreesOfFreedom } = request;
  const assumptions = { confidenceLevel, horizonDays, daysPerYear, portfolioValue, degreesOfFreedom };
  return { market, volatilities: requireVolatilities(market), measure: measureOf(assumptions), assumptions };
}

export function readBook({ assets }: Market, request: BookFields): Book {
  if (!request.assetsWeights && !request.portfolios)
    throw Problem.at(['assetsWeights'], 'Is required: a list of numbers, one per asset. Or send portfolios.');
  const given = exactlyOne(request, ['assetsWeights', 'portfolios']);
  if (given.name === 'assetsWeights') {
    assets.requireCount(given.value.length, ['assetsWeights']);
    return { weights: given.value };
  }
  const names = new Set<string>();
  const weights = given.value.reduce<Float64Array>((total, { name, assetsWeights }, at) => {
    assets.requireCount(assetsWeights.length, ['portfolios', at, 'assetsWeights']);
    if (names.has(name))
      throw Problem.at(['portfolios', at, 'name'], `"${name}" is there twice. Names must be unique.`);
    names.add(name);
    return addScaled(total, 1, assetsWeights);
  }, new Float64Array(assets.count));
  return { weights, desks: given.value };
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
