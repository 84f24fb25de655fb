/** The study that the page and the command open with: what a committee usually asks, as far as the data allow it. */
import { z } from 'zod';
import { marketShape } from '../../../schemas/market.ts';
import type { OpeningStudy } from '../../../schemas/study.ts';
import { parseOrRefuse } from '../../../schemas/wording.ts';
import { indices, vector } from '../../engine/linalg/vector.ts';
import { attempted, Refusal } from '../../messages/message.ts';
import { isHistory, readData } from '../market/data.ts';
import { readHistory } from '../market/history.ts';
import { periodsPerYearOf } from '../market/sample.ts';
import { standardScenarios } from './standard.ts';

const MEASURE = { confidenceLevel: 0.99, horizonDays: 10 };
const SAMPLE_YEARS = 2;

/** With fewer returns than this, or than twice the assets, today is estimated from the whole history. */
const FEWEST_IN_SAMPLE = 100;

/** For weights that are shares of a whole, so that the figures read as money. */
const STAND_IN_VALUE = 1_000_000;

const marketFields = z.object(marketShape);

/** `market` has a request's fields. Without weights the assets count alike. */
export function openingStudy(
  market: object,
  book: { assetsWeights?: readonly number[]; amounts?: string } = {},
): OpeningStudy {
  const measure = {
    ...MEASURE,
    portfolioValue: (book.amounts ?? 'shares') === 'shares' ? STAND_IN_VALUE : undefined,
  };
  const suited = attempted(() => {
    const request = parseOrRefuse(marketFields, market);
    const data = readData(request);
    const { assets } = data;
    const weights = vector(assets.count, (i) => book.assetsWeights?.[i] ?? 1);
    const held = indices(assets.count).filter((i) => weights[i] !== 0);
    // The sample that today will be estimated from is not chosen yet, so it must not be what is refused.
    const history =
      isHistory(data.form) && held.length > 0 ? readHistory(request, data, held).whole : undefined;
    const periodsPerYear = history && periodsPerYearOf(request, history);
    const { scenarios, window } = standardScenarios({ assets, weights, history, periodsPerYear });
    const last = Math.round(SAMPLE_YEARS * (periodsPerYear ?? 0));
    const isEnough =
      last < (history?.returns.columns ?? 0) && last >= Math.max(FEWEST_IN_SAMPLE, 2 * held.length);
    return { sample: isEnough ? { last } : undefined, historyWindow: window, scenarios };
  });
  // What is wrong with the data is said when the study is run, with its cures.
  return { ...measure, ...(suited instanceof Refusal ? { scenarios: [] } : suited) };
}
