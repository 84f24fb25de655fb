/** What the headers say of the body, and ask of the answer. */
import type { IncomingHttpHeaders } from 'node:http';
import Negotiator from 'negotiator';
import type { Operation } from '../../routes/operation/operation.ts';
import { excerpt, Problem } from '../../schemas/problem.ts';
import type { Job } from './job.ts';

export function formatOf({ takes }: Operation, headers: IncomingHttpHeaders): Job['format'] {
  if ((headers['content-encoding'] ?? 'identity') !== 'identity') {
    throw new Problem(
      'unsupported-media-type',
      'Content-Encoding is not taken. Send the body as it is; a gzipped file needs no such header.',
    );
  }
  const type = (headers['content-type'] ?? 'application/json').split(';', 1)[0].trim().toLowerCase();
  if (type === 'multipart/form-data' && takes !== 'json') return 'multipart';
  if (takes === 'file') return 'file';
  if (type === 'application/json' || type.endsWith('+json')) return 'json';
  const files = takes === 'json' ? '' : ', or send files as multipart (curl -F file=@table.csv)';
  throw new Problem(
    'unsupported-media-type',
    `The body is marked ${excerpt(type)}. Add the header Content-Type: application/json${files}.`,
  );
}

export function wantsCsv({ offersCsv, takes }: Operation, headers: IncomingHttpHeaders): boolean {
  if (takes === 'json' || !headers.accept?.includes('csv')) return false;
  const acceptable = new Negotiator({ headers }).mediaTypes(['application/json', 'text/csv']);
  if (offersCsv || acceptable.includes('application/json') || acceptable.length === 0)
    return offersCsv && acceptable[0] === 'text/csv';
  throw new Problem(
    'not-acceptable',
    "This route's answer is not one matrix or one table, so it has no CSV form. Accept application/json. For one bound as CSV, " +
      'use /shrinkage with targetBounds and a shrinkageFactor of 1.',
  );
}
