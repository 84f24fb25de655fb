/** Files beside a request, merged into its fields. */
import { fileOptions } from '../../../schemas/files.ts';
import { Problem } from '../../../schemas/problem.ts';
import type { Warning } from '../../../schemas/results.ts';
import { parseOrRefuse } from '../../../schemas/wording.ts';
import { readFiles, type Fields, type Upload } from './files.ts';
import type { HoldingsFields } from '../book/holdings.ts';

export type { Upload };

/** A request after its transport has been taken off. */
export interface Submission {
  readonly json: unknown;
  readonly uploads: readonly Upload[];
  readonly query: unknown;
  /** The most that compressed files may unpack to. */
  readonly maxBytes: number;
}

function refuseGivenTwice(request: Fields, field: string): void {
  if (request[field] !== undefined)
    throw Problem.at([field], 'Is given both in the request and by a file. Leave out one of them.');
}

function addFields(request: Fields, fromFiles: object): void {
  for (const [field, value] of Object.entries(fromFiles)) {
    if (value === undefined) continue;
    refuseGivenTwice(request, field);
    request[field] = value;
  }
}

function addWeights(request: Fields, { assetsWeights, portfolios, amounts }: HoldingsFields): Warning[] {
  for (const field of ['assetsWeights', 'portfolios']) refuseGivenTwice(request, field);
  addFields(request, portfolios ? { portfolios } : { assetsWeights });
  const { portfolioValue = 1 } = request;
  if (amounts === 'shares' || typeof portfolioValue !== 'number' || portfolioValue === 1) return [];
  const message = `The portfolio's amounts are ${amounts} already, and the losses were multiplied by portfolioValue, ${portfolioValue}, as well. Leave it out, unless it is meant as a unit or an exchange rate.`;
  return [{ code: 'value-applied-twice', message }];
}

export function mergeUploads(
  submission: Submission,
  takesWeights: boolean,
): { json: unknown; warnings: Warning[] } {
  const { json = {}, uploads, query, maxBytes } = submission;
  if (uploads.length === 0 || typeof json !== 'object' || json === null || Array.isArray(json))
    return { json, warnings: [] };
  const request: Fields = { ...json };
  const { market, holdings, warnings } = readFiles(
    uploads,
    parseOrRefuse(fileOptions, query),
    maxBytes,
    request,
  );
  addFields(request, { ...market, assetsVolatilities: holdings.assetsVolatilities });
  if (request.groups === undefined) addFields(request, { groups: holdings.groups });
  if (holdings.assetsWeights && takesWeights) warnings.push(...addWeights(request, holdings));
  else if (holdings.assetsWeights)
    warnings.push({ code: 'left-out', message: "This route does not use the portfolio's weights." });
  return { json: request, warnings };
}
