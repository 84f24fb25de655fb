/** What the headers say of the body, and ask of the answer. */
import type { IncomingHttpHeaders } from 'node:http';
import { Refusal } from '../../messages/message.ts';
import { excerpt } from '../../messages/phrases.ts';
import { FORMATS, type AnswerFormat } from '../../operation/formats.ts';
import type { Operation } from '../../operation/operation.ts';
import type { Job } from '../jobs/job.ts';
import Negotiator from 'negotiator';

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

/**
 * The best liked of JSON and CSV. A document is given only where neither is accepted, since Java's own client puts HTML
 * first for every request. A client that accepts nothing on offer gets JSON, unless it names a format for data.
 */
export function answerFormatOf({ takes, formats }: Operation, { accept }: IncomingHttpHeaders): AnswerFormat {
  if (takes === 'json' || !accept || accept === '*/*' || accept === FORMATS.json.mediaType) return 'json';
  const negotiator = new Negotiator({ headers: { accept: accept.replace(PARAMETERS, '') } });
  const bestOf = (offered: AnswerFormat[]): AnswerFormat | undefined => {
    const type = negotiator.mediaType(offered.map((format) => FORMATS[format].mediaType));
    return offered.find((format) => FORMATS[format].mediaType === type);
  };
  const best = bestOf(formats.filter((format) => !FORMATS[format].isDocument)) ?? bestOf([...formats]);
  if (best) return best;
  const named = negotiator.mediaTypes().map((type) => type.toLowerCase());
  const lacking = Object.entries(FORMATS).find(
    ([name, { mediaType }]) => name !== 'html' && named.includes(mediaType),
  );
  if (!lacking) return 'json';
  throw Refusal.of('not-acceptable', {
    text:
      lacking[0] === 'csv'
        ? "This route's answer is not one matrix or one table, so it has no CSV form. Accept application/json. For one bound as CSV, " +
          'use /shrinkage with targetBounds and a shrinkageFactor of 1.'
        : `This route's answer does not come as ${lacking[0]}. Accept ${formats.map((format) => FORMATS[format].mediaType).join(' or ')}.`,
  });
}
