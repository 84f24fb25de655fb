import { Refusal, type Path } from '../src/messages/message.ts';
import { listOf } from '../src/messages/phrases.ts';

type Chosen<Fields, Name extends keyof Fields> = {
  [Each in Name]-?: { name: Each; value: NonNullable<Fields[Each]> };
}[Name];

/** The one of `names` that the request gives. */
export function exactlyOne<Fields extends object, Name extends keyof Fields & string>(
  given: Fields,
  names: readonly Name[],
  path: Path = [],
): Chosen<Fields, Name> {
  const present = names.filter((name) => given[name] !== undefined);
  if (present.length === 1) return { name: present[0], value: given[present[0]] } as Chosen<Fields, Name>;
  const wanted = `Send exactly one of ${listOf(names, String)}`;
  if (present.length === 0) throw Refusal.at(path, `${wanted}.`);
  throw Refusal.at([...path, present[1]], `${wanted}, not ${listOf(present, String)} together.`);
}

/** Refuses an option that would have no effect, so that nobody believes it had one. */
export function refuseStray(value: unknown, path: Path, goesWith: string): void {
  if (value !== undefined && value !== false)
    throw Refusal.at(path, `Goes with ${goesWith} only. Leave it out here.`);
}
