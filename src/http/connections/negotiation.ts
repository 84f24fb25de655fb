/** What the headers say of the body, and ask of the answer. */
import type { IncomingHttpHeaders } from 'node:http';
import { Refusal } from '../../messages/message.ts';
import { excerpt } from '../../messages/phrases.ts';
import type { Operation } from '../../operation/operation.ts';
import type { AnswerFormat, Job } from '../jobs/job.ts';
import Negotiator from 'negotiator';

export const MEDIA_TYPES = { json: 'application/json', csv: 'text/csv', html: 'text/html' } as const;

/** Every parameter of a media range but its weight. Negotiator would match only a type that has the same ones. */
const PARAMETERS = /;(?!\s*q=)(?:"[^"]*"|[^;,"])*/gi;

export function isGzipped(headers: IncomingHttpHeaders): boolean {
  const coding = headers['content-encoding'] ?? '';
  if (/^(x-)?gzip$/i.test(coding)) return true;
  if (/^(identity)?$/i.test(coding)) return false;
  throw Refusal.of('unsupported-media-type', {
    text: `Content-Encoding is ${excerpt(coding)}, and only gzip is taken. Compress the body with gzip, or send it as it is without that header.`,
  });
}

export function formatOf({ takes }: Operation, headers: IncomingHttpHeaders): Job['format'] {
  const type = (headers['content-type'] ?? 'application/json').split(';', 1)[0].trim().toLowerCase();
  if (type === 'multipart/form-data' && takes !== 'json') return 'multipart';
  if (takes === 'file') return 'file';
  if (type === 'application/json' || type.endsWith('+json')) return 'json';
  const files = takes === 'json' ? '' : ', or send files as multipart (curl -F file=@table.csv)';
  throw Refusal.of('unsupported-media-type', {
    text: `The body is marked ${excerpt(type)}. Add the header Content-Type: application/json${files}.`,
  });
}

export function offeredFormats({ offersCsv, offersHtml }: Operation): AnswerFormat[] {
  return ['json', ...(offersCsv ? ['csv' as const] : []), ...(offersHtml ? ['html' as const] : [])];
}

/**
 * The better liked of JSON and CSV. HTML is given only where neither is accepted, since Java's own client puts it
 * first for every request. A client that accepts nothing on offer gets JSON, unless it asks for CSV by name.
 */
export function answerFormatOf(operation: Operation, headers: IncomingHttpHeaders): AnswerFormat {
  if (operation.takes === 'json' || !headers.accept || !/text\//i.test(headers.accept)) return 'json';
  const negotiator = new Negotiator({ headers: { accept: headers.accept.replace(PARAMETERS, '') } });
  const best = negotiator.mediaType([MEDIA_TYPES.json, ...(operation.offersCsv ? [MEDIA_TYPES.csv] : [])]);
  if (best) return best === MEDIA_TYPES.csv ? 'csv' : 'json';
  if (operation.offersHtml && negotiator.mediaType([MEDIA_TYPES.html])) return 'html';
  if (!negotiator.mediaTypes().some((type) => type.toLowerCase() === MEDIA_TYPES.csv)) return 'json';
  throw Refusal.of('not-acceptable', {
    text:
      "This route's answer is not one matrix or one table, so it has no CSV form. Accept application/json. For one bound as CSV, " +
      'use /shrinkage with targetBounds and a shrinkageFactor of 1.',
  });
}
