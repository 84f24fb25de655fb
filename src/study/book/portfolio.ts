/** A risk request, read once and in one line: its data, its book, the market as that book needs it, and its measure. */
import type { BookFields } from '../../../schemas/book.ts';
import type { MarketFields } from '../../../schemas/market.ts';
import { DAYS_PER_YEAR, type MeasureFields } from '../../../schemas/risk.ts';
import { bookProfits } from '../../engine/history/profits.ts';
import { indices } from '../../engine/linalg/vector.ts';
import { measureOf, type Assumptions, type Measure } from '../../engine/risk/measure.ts';
import { exposuresOf, riskOf, volatilityOf, type Risk } from '../../engine/risk/portfolio.ts';
import type { SecondOpinion } from '../checks/check.ts';
import { checkRisk } from '../checks/index.ts';
import { readData } from '../market/data.ts';
import { readMarket, requireVolatilities, type Market, type Use } from '../market/market.ts';
import type { Replacing } from '../market/unknown.ts';
import { readBook, type Book } from './book.ts';

type RiskFields = MarketFields & BookFields & MeasureFields & { readonly benchmark?: Float64Array };

interface RiskUse extends Pick<Use, 'looksBack'> {
  readonly replacing?: Replacing;
  /** Without a book, every asset counts as held. */
  readonly hasBook?: boolean;
  /** False where the figures are over the history's own periods. */
  readonly hasHorizon?: boolean;
}

export interface RiskSetting {
  readonly market: Market;
  readonly book?: Book;
  readonly volatilities: Float64Array;
  readonly measure: Measure;
  readonly assumptions: Assumptions;
}

export interface Portfolio extends RiskSetting, Book {
  readonly exposures: Float64Array;
  readonly baseline: Risk;
}

/** Desks whose positions cancel still have their own risk, and so has a benchmark. A book of nothing has no assets to prefer. */
function heldBy({ weights, desks = [] }: Book, benchmark?: Float64Array): number[] | undefined {
  const held = indices(weights.length).filter(
    (i) => weights[i] !== 0 || !!benchmark?.[i] || desks.some(({ assetsWeights }) => assetsWeights[i] !== 0),
  );
  return held.length > 0 ? held : undefined;
}

function secondOpinion(
  { history, baseline, relativeVolatilities }: Market,
  book?: Book,
): SecondOpinion | undefined {
  if (!history || !book || !relativeVolatilities) return undefined;
  const exposures = exposuresOf(book.weights, relativeVolatilities);
  const { volatility } = volatilityOf(baseline, exposures);
  return { volatility, exposures, own: bookProfits(history.sample, book.weights) };
}

export function readBookAndMarket(
  request: RiskFields,
  { replacing, looksBack, hasBook = true, hasHorizon = true }: RiskUse,
): Pick<RiskSetting, 'market' | 'book'> {
  const data = readData(request);
  const book = hasBook ? readBook(data, request) : undefined;
  if (book) data.assets.hold(book.weights);
  const held = (book && heldBy(book, request.benchmark)) ?? indices(data.assets.count);
  const market = readMarket(request, replacing, { data, held, looksBack, needsYear: true });
  const { history, volatilities } = market;
  const risk = { asked: request, watched: held, history, volatilities, hasHorizon };
  const notices = [
    ...(book?.notices ?? []),
    ...market.notices,
    ...checkRisk(risk, secondOpinion(market, book)),
  ];
  return { book, market: { ...market, book: book?.summary, notices } };
}

export function readRiskSetting(request: RiskFields, use: RiskUse): RiskSetting {
  const { market, book } = readBookAndMarket(request, use);
  const {
    confidenceLevel,
    horizonDays,
    daysPerYear = DAYS_PER_YEAR,
    portfolioValue,
    degreesOfFreedom,
  } = request;
  const assumptions = { confidenceLevel, horizonDays, daysPerYear, portfolioValue, degreesOfFreedom };
  const volatilities = requireVolatilities(market);
  return { market, book, volatilities, measure: measureOf(assumptions), assumptions };
}

export function readPortfolio(request: RiskFields, use: Pick<RiskUse, 'looksBack'> = {}): Portfolio {
  const setting = readRiskSetting(request, use);
  const book = setting.book as Book;
  const exposures = exposuresOf(book.weights, setting.volatilities);
  const baseline = riskOf(setting.market.baseline, exposures, setting.measure);
  return { exposures, baseline, ...setting, ...book };
}
