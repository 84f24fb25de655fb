/** JSON.parse cannot be interrupted and can take thirty times a body's size, so the body is sized up first. */
import { LIMITS } from '../../../schemas/limits.ts';
import { Refusal, type Path } from '../../messages/message.ts';
import { excerpt } from '../../messages/phrases.ts';
import { jsonAsUtf8 } from './charset.ts';

const [COMMA, BRACKET] = Buffer.from(',[');

/** Each count is far above what a request within the other limits needs. */
const COUNTED = {
  lists: { most: 500_000, cause: 'too many lists, or lists nested too deeply' },
  objects: { most: 100_000, cause: 'too many objects, or objects nested too deeply' },
  quotes: { most: 2_500_000, cause: 'over a million texts; numbers must be written without quotes' },
  numbers: { most: LIMITS.numbers, cause: `over ${LIMITS.numbers} numbers` },
};

export type JsonShape = Readonly<Record<keyof typeof COUNTED | 'bytes' | 'nulls' | 'longestList', number>>;

function countRare(bytes: Buffer, text: string, most: number): number {
  const sought = text.length === 1 ? text.charCodeAt(0) : text;
  let count = 0;
  for (let at = bytes.indexOf(sought); at >= 0 && count <= most; at = bytes.indexOf(sought, at + 1)) count++;
  return count;
}

/** In all, and in the longest run in which no list begins. */
function countCommas(bytes: Buffer): { numbers: number; longestList: number } {
  let [numbers, longestList] = [0, 0];
  for (let start = 0, end; start < bytes.length; start = end) {
    end = bytes.indexOf(BRACKET, start + 1);
    if (end < 0) end = bytes.length;
    let count = 0;
    for (let at = start; at < end; at++) count += +(bytes[at] === COMMA);
    numbers += count;
    longestList = Math.max(longestList, count);
  }
  return { numbers, longestList };
}

/** At most so many of each, without parsing. A body with too many is refused. */
export function shapeOf(bytes: Buffer, path: Path): JsonShape {
  const shape = {
    bytes: bytes.length,
    lists: countRare(bytes, '[', COUNTED.lists.most),
    objects: countRare(bytes, '{', COUNTED.objects.most),
    quotes: countRare(bytes, '"', COUNTED.quotes.most),
    nulls: countRare(bytes, 'null', 0),
    ...countCommas(bytes),
  };
  for (const [part, { most, cause }] of Object.entries(COUNTED))
    if (shape[part as keyof JsonShape] > most)
      throw Refusal.at(path, `The request holds ${cause}.`, 'too-large');
  return shape;
}

export function parseJson(sent: Buffer, path: Path, contentType?: string): unknown {
  const bytes = jsonAsUtf8(sent, contentType, path);
  if (bytes.length === 0)
    throw Refusal.at(path, 'The body is empty. Send a JSON object; /docs has an example for each route.');
  try {
    return JSON.parse(bytes.toString());
  } catch (error) {
    const reason = excerpt((error as Error).message, 160);
    const advice = /NaN|Infinity/.test(reason)
      ? 'Write null for a missing value.'
      : 'Check its quotes, commas and brackets.';
    throw Refusal.at(path, `This is not JSON: ${reason}. ${advice}`);
  }
}
