/** Which encoding a body's text is in. */
import { isUtf8 } from 'node:buffer';
import { Refusal, type Path } from '../../messages/message.ts';
import { excerpt } from '../../messages/phrases.ts';
import { markedEncoding } from '../../tables/sources/decoding.ts';
import iconv from 'iconv-lite';

/** Senders that name these mean Windows-1252, which adds the euro sign and curly quotes. Browsers assume the same. */
const WESTERN = /^(iso-?8859-1|latin-?1|(us-)?ascii)$/i;

const REPLACEMENT = '\uFFFD';
const QUOTED_CHARACTERS = 20;

/** UTF-16 and UTF-32 pass for UTF-8 while they hold only ASCII, but for their zeros. */
function isWide(bytes: Buffer): boolean {
  return bytes.subarray(0, 4).includes(0);
}

function charsetOf(contentType: string): string | undefined {
  return /;\s*charset\s*=\s*"?([^\s";]+)/i.exec(contentType)?.[1];
}

/**
 * The charset in the Content-Type, if it is a known one and the bytes are not UTF-8. Clients put Latin-1 on UTF-8 by
 * default, while text in another encoding is hardly ever well-formed UTF-8 by chance.
 */
export function declaredEncoding(bytes: Buffer, contentType: string): string | undefined {
  const charset = charsetOf(contentType);
  if (!charset || /^utf-?8$/i.test(charset) || !iconv.encodingExists(charset)) return undefined;
  if (isUtf8(bytes) && !isWide(bytes)) return undefined;
  return WESTERN.test(charset) ? 'windows-1252' : charset;
}

function whereGarbled(text: string): string {
  const at = text.indexOf(REPLACEMENT);
  return `at ${JSON.stringify(text.slice(Math.max(0, at - QUOTED_CHARACTERS), at + QUOTED_CHARACTERS))}`;
}

/** JSON as UTF-8 without a byte order mark. A part of a multipart body may have no `contentType`. Nothing is guessed. */
export function jsonAsUtf8(bytes: Buffer, contentType: string | undefined, path: Path): Buffer {
  const refuse = (cause: string, likely: string): Refusal => {
    const naming = `, or name its encoding, as in Content-Type: application/json; charset=${likely}`;
    return Refusal.at(path, `The JSON ${cause}. Send it as UTF-8${contentType === undefined ? '' : naming}.`);
  };
  const marked = markedEncoding(bytes);
  const encoding = marked ?? declaredEncoding(bytes, contentType ?? '');
  if (encoding && encoding !== 'utf-8') {
    const text = iconv.decode(bytes, encoding);
    if (!text.includes(REPLACEMENT)) return Buffer.from(text);
    throw refuse(`is marked as ${encoding}, but is not that ${whereGarbled(text)}`, 'utf-8');
  }
  if (bytes.toString('hex', 0, 2) === '1f8b')
    throw Refusal.at(
      path,
      'The JSON is gzipped. Send it as the body, with the header Content-Encoding: gzip.',
    );
  if (isWide(bytes))
    throw refuse(
      'has zero bytes, as UTF-16 does, and no byte order mark',
      bytes[0] ? 'utf-16le' : 'utf-16be',
    );
  if (isUtf8(bytes)) return marked ? bytes.subarray(3) : bytes;
  const charset = charsetOf(contentType ?? '');
  const unknown =
    charset && !iconv.encodingExists(charset) ? `, and the charset ${excerpt(charset)} is not known` : '';
  throw refuse(`is not UTF-8 ${whereGarbled(bytes.toString())}${unknown}`, 'windows-1252');
}
