/** From the values that a cure sets to a JSON Patch (RFC 6902) on one request, and to words for its sender. */
import { pointerTo, type Cure, type Path } from './definition.ts';
import { excerpt, listOf } from './phrases.ts';

/** An undefined value leaves the field out. */
export interface Change {
  readonly path: readonly string[];
  readonly value: unknown;
}

export interface PatchStep {
  op: 'add' | 'replace' | 'remove';
  path: string;
  value?: unknown;
}

export function stepsOf(pointer: string): string[] {
  return pointer.split('/').map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));
}

export function changesOf({ set }: Cure, scope: Path = []): Change[] {
  return Object.entries(set).map(([pointer, value]) => ({
    path: pointer.startsWith('/') ? stepsOf(pointer.slice(1)) : [...scope.map(String), ...stepsOf(pointer)],
    value,
  }));
}

function isContainer(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

function childOf(parent: unknown, step: string): unknown {
  return isContainer(parent) && Object.hasOwn(parent, step) ? parent[step] : undefined;
}

/** A copy of `whole` with the change made. It shares all that is not on the way there. */
function withChange(whole: unknown, { path: [step, ...rest], value }: Change): unknown {
  if (step === undefined) return value;
  const child = withChange(childOf(whole, step), { path: rest, value });
  if (Array.isArray(whole)) return whole.toSpliced(Number(step), 1, ...(child === undefined ? [] : [child]));
  const changed = { ...(isContainer(whole) && whole), [step]: child };
  if (child === undefined) delete changed[step];
  return changed;
}

/** The patch, the request that it gives, and those of the changes that are changes to this request. */
export function patchOf(
  request: unknown,
  wanted: readonly Change[],
): { patch: PatchStep[]; patched: unknown; changes: Change[] } {
  const patch: PatchStep[] = [];
  let patched = request;
  const changes = wanted.filter(({ path, value }) => {
    const present = path.reduce(childOf, patched);
    if (JSON.stringify(present) === JSON.stringify(value)) return false;
    // A patch cannot add below what is absent, so it adds from the first step that is.
    let depth = 1;
    while (depth < path.length && isContainer(path.slice(0, depth).reduce(childOf, patched))) depth++;
    const place = path.slice(0, depth);
    const op = place.reduce(childOf, patched) === undefined ? 'add' : 'replace';
    patched = withChange(patched, { path, value });
    patch.push(
      value === undefined
        ? { op: 'remove', path: pointerTo(path) }
        : { op, path: pointerTo(place), value: place.reduce(childOf, patched) },
    );
    return true;
  });
  return { patch, patched, changes };
}

function fieldName(path: readonly string[]): string {
  const steps = path.map((step) => {
    if (/^[a-z]\w*$/i.test(step)) return `.${step}`;
    return /^\d+$/.test(step) ? `[${step}]` : `[${JSON.stringify(excerpt(step))}]`;
  });
  return steps.join('').slice(1);
}

/** 'set missing to "complete"'. An option of the reading is named as the query takes it. */
export function inWords(changes: readonly Change[], scope: Path = []): string {
  const word = ({ path, value }: Change): string => {
    const isInScope = path.length > scope.length && scope.every((step, at) => String(step) === path[at]);
    const field = fieldName(isInScope ? path.slice(scope.length) : path);
    if (value === undefined) return `leave out ${field}`;
    if (path[0] === 'reading' && path.length === 2 && typeof value !== 'object')
      return `add ${path[1]}=${excerpt(`${value as string}`)}`;
    return `set ${field} to ${excerpt(JSON.stringify(value), 120)}`;
  };
  return listOf(changes, word, 4);
}
