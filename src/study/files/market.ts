/** The tables that hold a market, as the fields of a request. */
import type { Matrix } from '../../engine/linalg/matrix.ts';
import { indices } from '../../engine/linalg/vector.ts';
import { Refusal } from '../../messages/message.ts';
import { quote } from '../../messages/phrases.ts';
import { assetLabel } from '../../messages/wording.ts';
import { joinHistories } from '../../tables/join.ts';
import { isRateSized } from '../../tables/levels.ts';
import { ReadLimits, type History, type Preview, type Table, type Tell } from '../../tables/reading.ts';

/** The fields of a request, not yet checked. */
export type Fields = Record<string, unknown>;

/** NaN is a missing value. */
export interface MarketOfFiles {
  readonly assetsNames?: string[];
  readonly dates?: string[];
  readonly assetsCorrelationMatrix?: Matrix;
  readonly assetsCovarianceMatrix?: Matrix;
  /** Those beside a matrix. A file of holdings with its own goes before them. */
  readonly assetsVolatilities?: number[];
  readonly assetsReturns?: Matrix;
  readonly assetsPrices?: Matrix;
  readonly changes?: 'absolute';
  readonly returnsInPercent?: true;
}

export type Titled = Table & { readonly title: string; readonly preview: Preview };

/** Absolute changes where relative ones have no meaning: for yields, and for levels that reach zero. */
function changesOf({ values, names, dates, areRates }: History, tell: Tell): MarketOfFiles['changes'] {
  const nameOf = (asset: number): string => assetLabel(names, asset);
  const rates = indices(values.rows).filter((asset) => areRates[asset]);
  const low = values.data.findIndex((value) => value <= 0);
  const areAllRates =
    2 * rates.length >= values.rows && indices(values.rows).every((asset) => isRateSized(values.row(asset)));
  if (!areAllRates && low < 0) {
    if (rates.length > 0) tell('yields-among-prices', { names: rates.map(nameOf) });
    return undefined;
  }
  const [name, level, date] = [
    nameOf(Math.floor(low / values.columns)),
    values.data[low],
    dates?.[low % values.columns],
  ];
  tell('changes-assumed', { low: areAllRates ? undefined : { name, level, date } });
  return 'absolute';
}

/** A field that the request gives itself is not guessed. */
function historyFields(history: History, request: Fields, tell: Tell): MarketOfFiles {
  const { kind, names: assetsNames, dates, values, isInPercent } = history;
  let gaps = 0;
  for (let at = 0; at < values.data.length; at++) if (Number.isNaN(values.data[at])) gaps++;
  if (gaps > 0) tell('gaps', { gaps, values: values.data.length });
  if (kind === 'prices')
    return {
      assetsNames,
      dates,
      assetsPrices: values,
      changes: request.changes === undefined ? changesOf(history, tell) : undefined,
    };
  if (!isInPercent || request.returnsInPercent !== undefined)
    return { assetsNames, dates, assetsReturns: values };
  tell('percent-assumed', {});
  return { assetsNames, dates, assetsReturns: values, returnsInPercent: true };
}

export function marketOf(
  tables: readonly Titled[],
  request: Fields,
  limits: ReadLimits,
  tell: Tell,
): MarketOfFiles {
  const histories = tables.filter((table) => 'values' in table);
  const square = tables.find((table) => 'matrix' in table);
  if (!square) {
    if (histories.length === 0) return {};
    // The request says one thing of all the returns, so no file's are converted.
    const parts =
      request.returnsInPercent === undefined
        ? histories
        : histories.map((part) => ({ ...part, isInPercent: false }));
    const isComplete = request.missing === 'complete';
    const unlessSettled: Tell = (kind, facts) => {
      if (!isComplete || kind !== 'frequencies-differ') tell(kind, facts);
    };
    return historyFields(joinHistories(parts, limits, unlessSettled), request, tell);
  }
  const markets = tables.filter(({ kind }) => kind !== 'portfolio');
  if (markets.length > 1) {
    throw Refusal.at(
      ['file'],
      `${markets.length} files each hold a market, and that of ${quote(square.title)} is a matrix. Send one matrix, or only histories, which are joined.`,
    );
  }
  const field = square.kind === 'covariance' ? 'assetsCovarianceMatrix' : 'assetsCorrelationMatrix';
  const assetsVolatilities = request.assetsVolatilities === undefined ? square.volatilities : undefined;
  return { assetsNames: square.names, [field]: square.matrix, assetsVolatilities };
}
