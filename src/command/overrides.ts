/** `--set`, both ways: from the options to a changed study, and from a cure to the options that apply it. */
import type { z } from 'zod';
import { pointerTo } from '../messages/definition.ts';
import { patchOf, stepsOf, type Change, type PatchStep } from '../messages/patches.ts';

function changeAt(pointer: string, value: unknown): Change {
  return { path: stepsOf(pointer.slice(1)), value };
}

function jsonOrText(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** A value is JSON if it can be, unless its field takes it only as text: sample/from=2008 is a date. */
export function overridden(study: unknown, overrides: readonly string[], schema: z.ZodType): unknown {
  if (overrides.length === 0) return study;
  const given = overrides.map((override) => {
    const [field, ...value] = override.split('=');
    return { pointer: `/${field.replace(/^\//, '')}`, text: value.join('=') };
  });
  const applied = (asText: readonly string[]): unknown => {
    const changes = given.map(({ pointer, text }) => {
      const value = text === '' ? undefined : jsonOrText(text);
      return changeAt(pointer, typeof value === 'number' && asText.includes(pointer) ? text : value);
    });
    return patchOf(study, changes).patched;
  };
  const faultsOf = (asText: readonly string[]): string[] =>
    schema.safeParse(applied(asText)).error?.issues.map(({ path }) => pointerTo(path)) ?? [];
  const asNumbers = faultsOf([]);
  const eitherWay = faultsOf(asNumbers);
  return applied(asNumbers.filter((pointer) => !eitherWay.includes(pointer)));
}

/** A value taken apart until no piece needs quotation marks, which every shell treats in its own way. */
function pieces(path: readonly string[], value: unknown): Change[] {
  const text = typeof value === 'string' ? value : (JSON.stringify(value) ?? '');
  if (typeof value !== 'object' || !text.includes('"')) return [{ path, value: text }];
  const parts = Object.entries(value as object).flatMap(([key, part]) => pieces([...path, key], part));
  return Array.isArray(value) ? [{ path, value: '[]' }, ...parts] : parts;
}

const NEEDS_NO_QUOTES = /^[\w/=.+-]+$/;

/** Within double quotes, sh, cmd or PowerShell would still act on these. A file's heading may hold any of them. */
const UNQUOTABLE = /["“”„$`\\!\p{Cc}]|%.*%/su;

const MOST_OPTIONS = 8;

function inStudy({ path, value }: Change): string {
  const field = pointerTo(path).slice(1);
  return value === undefined ? `leave out ${field}` : `set ${field} to ${JSON.stringify(value)}`;
}

/** The options that apply a patch. Where they could not be typed safely, what to write in the study. */
export function asOptions(patch: readonly PatchStep[]): string {
  const changes = patch.map(({ path, value }) => changeAt(path, value));
  const settings = changes.flatMap(({ path, value }, at) => {
    const parts = pieces(path, value);
    const keepsOldFields = patch[at].op === 'replace' && parts[0].path.length > path.length;
    return keepsOldFields ? [{ path, value: '{}' }, ...parts] : parts;
  });
  const words = settings.map(({ path, value }) => `${pointerTo(path).slice(1)}=${value as string}`);
  const isAmbiguous = settings.some(({ path }) => path.join().includes('='));
  if (isAmbiguous || words.length > MOST_OPTIONS || UNQUOTABLE.test(words.join()))
    return `in a study, ${changes.map(inStudy).join('; ')}`;
  return words.map((word) => `--set ${NEEDS_NO_QUOTES.test(word) ? word : `"${word}"`}`).join(' ');
}
