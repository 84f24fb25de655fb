/** A multipart body that is already in memory: `file` parts, and a `request` part of JSON. */
import { Busboy } from '@fastify/busboy';
import { fileOptions } from '../../../schemas/files.ts';
import { LIMITS } from '../../../schemas/limits.ts';
import { Refusal } from '../../messages/message.ts';
import { excerpt } from '../../messages/phrases.ts';
import type { Upload } from '../../study/files/uploads.ts';
import { parseJson } from './json-reader.ts';

const OPTIONS = Object.keys(fileOptions.shape);

/** The files, the options and the request. */
const MAX_PARTS = LIMITS.files + OPTIONS.length + 1;

interface Part extends Upload {
  readonly field: string;
}

function tooManyFiles(): Refusal {
  return Refusal.at(['file'], `Send at most ${LIMITS.files} files.`, 'too-large');
}

function splitParts(body: Buffer, contentType: string): Promise<Part[]> {
  return new Promise((resolve, reject) => {
    const malformed = (): void =>
      reject(
        Refusal.at(
          [],
          'The multipart body is malformed or cut short. Let your client set the Content-Type and its boundary.',
        ),
      );
    const parts: { field: string; name?: string; chunks: Buffer[] }[] = [];
    try {
      new Busboy({
        headers: { 'content-type': contentType },
        isPartAFile: (): boolean => true,
        limits: { parts: MAX_PARTS },
      })
        .on('file', (field, stream, name) => {
          const chunks: Buffer[] = [];
          parts.push({ field, name, chunks });
          stream.on('data', (chunk: Buffer) => chunks.push(chunk)).on('error', malformed);
        })
        .on('partsLimit', () => reject(tooManyFiles()))
        .on('error', malformed)
        .on('finish', () =>
          resolve(parts.map(({ chunks, ...part }) => ({ ...part, bytes: Buffer.concat(chunks) }))),
        )
        .end(body);
    } catch {
      malformed();
    }
  });
}

/** The options for reading files may come as parts too, since that is where a form puts them. */
export async function readMultipart(
  body: Buffer,
  contentType: string,
): Promise<{ json: unknown; uploads: Upload[]; options: Record<string, string> }> {
  const uploads: Upload[] = [];
  const options: Record<string, string> = {};
  let json: unknown;
  for (const { field, name, bytes } of await splitParts(body, contentType)) {
    if (field === 'file') uploads.push({ name, bytes });
    else if (field === 'request' && json === undefined)
      json = bytes.length > 0 ? parseJson(bytes, ['request']) : undefined;
    else if (OPTIONS.includes(field)) options[field] = bytes.toString();
    else {
      const part = excerpt(String(field));
      throw Refusal.at(
        [part],
        `The part "${part}" is not expected. Name each file "file", and put the JSON in one part named "request". The options are ${OPTIONS.join(', ')}.`,
      );
    }
  }
  if (uploads.length > LIMITS.files) throw tooManyFiles();
  return { json, uploads, options };
}
