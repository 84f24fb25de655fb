/** JSON.parse cannot be interrupted and can take thirty times a body's size, so the body is sized up first. */
import { LIMITS } from '../../../schemas/limits.ts';
import { Refusal, type Path } from '../../messages/message.ts';
import { excerpt } from '../../messages/phrases.ts';
import { jsonAsUtf8 } from './charset.ts';

/** Each count is far above what a request within the other limits needs. */
const COUNTED = [
  { character: '[', most: 500_000, cause: 'too many lists, or lists nested too deeply' },
  { character: '{', most: 100_000, cause: 'too many objects, or objects nested too deeply' },
  { character: '"', most: 2_500_000, cause: 'over a million texts; numbers must be written without quotes' },
  { character: ',', most: LIMITS.numbers, cause: `over ${LIMITS.numbers} numbers` },
];

function occursMoreThan(bytes: Buffer, character: string, most: number): boolean {
  // No valid JSON has a comma in more than every other byte.
  if (bytes.length <= (character === ',' ? 2 * most : most)) return false;
  const byte = character.charCodeAt(0);
  let count = 0;
  if (character === ',') for (let at = 0; at < bytes.length; at++) count += bytes[at] === byte ? 1 : 0;
  else for (let at = bytes.indexOf(byte); at >= 0 && count <= most; at = bytes.indexOf(byte, at + 1)) count++;
  return count > most;
}

export function parseJson(sent: Buffer, path: Path, contentType?: string): unknown {
  const bytes = jsonAsUtf8(sent, contentType, path);
  if (bytes.length === 0)
    throw Refusal.at(path, 'The body is empty. Send a JSON object; /docs has an example for each route.');
  for (const { character, most, cause } of COUNTED) {
    if (occursMoreThan(bytes, character, most))
      throw Refusal.at(path, `The request holds ${cause}.`, 'too-large');
  }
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
