/** Files beside a request, merged into its fields. */
import type { z } from 'zod';
import { fileOptions, readingField, type FileOptions } from '../../../schemas/files.ts';
import { parseOrRefuse, sentTo } from '../../../schemas/wording.ts';
import { message, Refusal, type Message } from '../../messages/message.ts';
import type { Sent } from '../../messages/wording.ts';
import type { HoldingsFields } from '../book/holdings.ts';
import { readFiles, type Upload } from './files.ts';
import { type Fields } from './market.ts';

export type { Upload };

/** A request after its transport has been taken off. */
export interface Submission {
  readonly json: unknown;
  readonly uploads: readonly Upload[];
  readonly query: unknown;
  /** The most that compressed files may unpack to. */
  readonly maxBytes: number;
}

function optionsIn(request: unknown): FileOptions {
  return (request as { reading?: FileOptions } | null | undefined)?.reading ?? {};
}

/** The query wins over the request's `reading`. */
export function readingOf({ json, query }: Submission): FileOptions {
  const { reading } = parseOrRefuse(readingField, { reading: optionsIn(json) });
  const asked = Object.entries(parseOrRefuse(fileOptions, query) as Fields).filter(
    ([, value]) => value !== undefined,
  );
  return { ...reading, ...Object.fromEntries(asked) };
}

/** The request as cures see it. Beside files it takes `reading`, but for the options that the query would override. */
export function sentIn(schema: z.ZodType, { json, uploads, query }: Submission): Sent {
  const sent = sentTo(schema, json);
  const isOverridden = (patched: unknown): boolean =>
    Object.entries(query ?? {}).some(
      ([option, value]) =>
        value !== undefined && (optionsIn(patched) as Fields)[option] !== (optionsIn(json) as Fields)[option],
    );
  const takes: Sent['takes'] = (patched, fields) =>
    (!fields.includes('reading') || (uploads.length > 0 && !isOverridden(patched))) &&
    sent.takes(
      patched,
      fields.filter((field) => field !== 'reading'),
    );
  return { ...sent, takes };
}

function refuseGivenTwice(request: Fields, field: string): void {
  if (request[field] !== undefined)
    throw Refusal.at([field], 'Is given both in the request and by a file. Leave out one of them.');
}

function addFields(request: Fields, fromFiles: object): void {
  for (const [field, value] of Object.entries(fromFiles)) {
    if (value === undefined) continue;
    refuseGivenTwice(request, field);
    request[field] = value;
  }
}

function addWeights(request: Fields, { assetsWeights, portfolios, amounts }: HoldingsFields): Message[] {
  for (const field of ['assetsWeights', 'portfolios']) refuseGivenTwice(request, field);
  addFields(request, portfolios ? { portfolios } : { assetsWeights });
  const { portfolioValue = 1 } = request;
  if (amounts === 'shares' || typeof portfolioValue !== 'number' || portfolioValue === 1) return [];
  return [message('value-applied-twice', { portfolioValue })];
}

export function mergeUploads(
  submission: Submission,
  takesWeights: boolean,
): { json: unknown; warnings: Message[] } {
  const { json = {}, uploads, maxBytes } = submission;
  if (uploads.length === 0 || typeof json !== 'object' || json === null || Array.isArray(json))
    return { json, warnings: [] };
  const request: Fields = { ...json };
  delete request.reading;
  const { market, holdings, warnings } = readFiles(uploads, readingOf(submission), maxBytes, request);
  addFields(request, {
    ...market,
    assetsVolatilities: holdings.assetsVolatilities ?? market.assetsVolatilities,
  });
  if (request.groups === undefined) addFields(request, { groups: holdings.groups });
  if (holdings.assetsWeights && takesWeights) warnings.push(...addWeights(request, holdings));
  else if (holdings.assetsWeights) warnings.push(message('left-out/book', {}));
  return { json: request, warnings };
}
