/** Where names and positions from 1 become the engine's indices, and the engine's words get their names. */
import type { PairBlockFields } from '../../schemas/options.ts';
import type { AssetReference } from '../../schemas/primitives.ts';
import { excerpt, Problem, type Path } from '../../schemas/problem.ts';
import type { Warning } from '../../schemas/results.ts';
import { closestName } from '../../schemas/wording.ts';
import type { PairBlock } from '../../src/engine/correlation/pair-set.ts';
import { indices } from '../../src/engine/linalg/vector.ts';
import { Refusal, type Label, type Notice, type Pair } from '../../src/engine/notices.ts';

export function toPositions(assets: readonly number[]): number[] {
  return assets.map((asset) => asset + 1);
}

export class Assets {
  readonly count: number;
  readonly names?: string[];
  readonly label: Label = (asset) => this.names?.[asset] ?? `asset ${asset + 1}`;
  private readonly indexOfName = new Map<string, number>();

  constructor(count: number, names?: string[]) {
    this.count = count;
    this.names = names;
    names?.forEach((name, at) => {
      if (this.indexOfName.has(name))
        throw Problem.at(['assetsNames', at], `"${name}" is there twice. Names must be unique.`);
      this.indexOfName.set(name, at);
    });
  }

  indexOf(reference: AssetReference, path: Path): number {
    if (typeof reference === 'number') {
      if (reference <= this.count) return reference - 1;
      throw Problem.at(path, `There is no asset ${reference}: positions run from 1 to ${this.count}.`);
    }
    const index = this.indexOfName.get(reference);
    if (index !== undefined) return index;
    const advice = this.names
      ? `the closest is "${closestName(reference, this.names)}".`
      : 'send assetsNames, or use positions counted from 1, as numbers.';
    throw Problem.at(path, `There is no asset named "${excerpt(reference)}"; ${advice}`);
  }

  group(references: readonly AssetReference[], path: Path, least = 2): number[] {
    const members = new Set<number>();
    references.forEach((reference, at) => {
      const index = this.indexOf(reference, [...path, at]);
      if (members.has(index))
        throw Problem.at([...path, at], `${this.label(index)} is repeated. Name each asset once.`);
      members.add(index);
    });
    if (members.size < least)
      throw Problem.at(path, `Needs at least ${least} assets: a correlation is between two.`);
    return [...members];
  }

  groupOrAll(references: readonly AssetReference[] | undefined, path: Path): number[] {
    return references ? this.group(references, path) : indices(this.count);
  }

  pair(references: readonly AssetReference[], path: Path): Pair {
    if (references.length !== 2)
      throw Problem.at(path, `Must be a pair of assets, but has ${references.length}.`);
    const [i, j] = this.group(references, path);
    return [i, j];
  }

  pairBlock({ assetsGroup, otherGroup: others }: PairBlockFields, path: Path): PairBlock {
    const group = this.group(assetsGroup, [...path, 'assetsGroup'], others ? 1 : 2);
    const otherGroup = others && this.group(others, [...path, 'otherGroup'], 1);
    if (otherGroup && new Set([...group, ...otherGroup]).size < 2) {
      throw Problem.at(
        [...path, 'otherGroup'],
        'Holds only the asset of assetsGroup, so there is no pair. Name another.',
      );
    }
    return { group, otherGroup };
  }

  requireCount(length: number, path: Path, what = 'values'): void {
    if (length !== this.count)
      throw Problem.at(
        path,
        `Has ${length} ${what}, but there are ${this.count} assets. Send one per asset.`,
      );
  }

  warnings(notices: readonly Notice[]): Warning[] {
    return notices.map(({ code, wording }) => ({ code, message: wording(this.label) }));
  }

  /** Runs a computation, and turns its refusal into a problem that points at `path`. `opening` starts the detail. */
  blaming<Result>(path: Path, compute: () => Result, opening = ''): Result {
    try {
      return compute();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const { places = [], conflict, diagnostics, worstCaseValueAtRisk } = error.facts;
      const detail = opening + error.wording(this.label);
      const errors = (places.length > 0 ? places : [[]]).map((place, at) => ({
        path: [...path, ...place],
        message: at === 0 ? detail : 'This is at fault too.',
      }));
      throw new Problem(error.code, detail, errors, {
        conflict: conflict && { assets: toPositions(conflict) },
        diagnostics: diagnostics && { input: diagnostics },
        worstCaseValueAtRisk,
        assetsNames: conflict && this.names,
      });
    }
  }
}
