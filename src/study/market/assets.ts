/** Where names and positions from 1 become the engine's indices, and the engine's words get their names. */
import { ALL_ASSETS, type AssetReference, type GroupReference } from '../../../schemas/primitives.ts';
import { hintFor } from '../../../schemas/wording.ts';
import { indices } from '../../engine/linalg/vector.ts';
import {
  explaining,
  Refusal,
  type FactsOf,
  type Pair,
  type Path,
  type RefusalKind,
} from '../../messages/message.ts';
import { excerpt } from '../../messages/phrases.ts';
import { assetLabel } from '../../messages/wording.ts';

export function toPositions(assets: readonly number[]): number[] {
  return assets.map((asset) => asset + 1);
}

export class Assets {
  readonly count: number;
  readonly names?: string[];
  readonly label = (asset: number): string => assetLabel(this.names, asset);
  readonly groups = new Map<string, number[]>();
  /** The assets held long and short, once there are weights. */
  private readonly sides = new Map<string, number[]>();
  private readonly indexOfName = new Map<string, number>();

  constructor(count: number, names?: string[], groups?: ReadonlyMap<string, AssetReference[]>) {
    this.count = count;
    this.names = names;
    names?.forEach((name, at) => {
      if (this.indexOfName.has(name))
        throw Refusal.at(['assetsNames', at], `"${name}" is there twice. Names must be unique.`);
      this.indexOfName.set(name, at);
    });
    groups?.forEach((members, name) => this.groups.set(name, this.listed(members, ['groups', name])));
  }

  hold(weights: Float64Array): void {
    for (const [side, sign] of Object.entries({ long: 1, short: -1 }))
      this.sides.set(
        side,
        indices(this.count).filter((i) => Math.sign(weights[i]) === sign),
      );
  }

  indexOf(reference: AssetReference, path: Path): number {
    if (typeof reference === 'number') {
      if (reference <= this.count) return reference - 1;
      throw Refusal.at(path, `There is no asset ${reference}: positions run from 1 to ${this.count}.`);
    }
    const index = this.indexOfName.get(reference);
    if (index !== undefined) return index;
    if (this.groups.has(reference))
      throw Refusal.at(
        path,
        `"${reference}" is a group, not an asset. Write a group's name alone, without a list around it.`,
      );
    const advice = this.names
      ? hintFor(reference, this.names, 'assets')
      : 'send assetsNames, or use positions counted from 1, as numbers.';
    throw Refusal.at(path, `There is no asset named "${excerpt(reference)}"; ${advice}`);
  }

  private listed(references: readonly AssetReference[], path: Path): number[] {
    const members = new Set<number>();
    references.forEach((reference, at) => {
      const index = this.indexOf(reference, [...path, at]);
      if (members.has(index))
        throw Refusal.at([...path, at], `${this.label(index)} is repeated. Name each asset once.`);
      members.add(index);
    });
    return [...members];
  }

  private named(name: string, path: Path): number[] {
    const members =
      name === ALL_ASSETS ? indices(this.count) : (this.groups.get(name) ?? this.sides.get(name));
    if (members?.length === 0) throw Refusal.at(path, `The book holds nothing ${name}. Name another group.`);
    if (members) return members;
    let advice = `send it in groups, or write a list of assets or "${ALL_ASSETS}".`;
    if (this.groups.size > 0) advice = hintFor(name, [...this.groups.keys(), ALL_ASSETS], 'groups');
    if (this.indexOfName.has(name))
      advice = `it is an asset, so write it in a list: ${JSON.stringify([name])}.`;
    throw Refusal.at(path, `There is no group named "${excerpt(name)}"; ${advice}`);
  }

  group(reference: GroupReference, path: Path, least = 2): number[] {
    const members =
      typeof reference === 'string' ? this.named(reference, path) : this.listed(reference, path);
    if (members.length < least)
      throw Refusal.at(path, `Needs at least ${least} assets: a correlation is between two.`);
    return members;
  }

  groupOrAll(reference: GroupReference | undefined, path: Path): number[] {
    return reference === undefined ? indices(this.count) : this.group(reference, path);
  }

  pair(references: readonly AssetReference[], path: Path): Pair {
    if (references.length !== 2)
      throw Refusal.at(path, `Must be a pair of assets, but has ${references.length}.`);
    const [i, j] = this.listed(references, path);
    return [i, j];
  }

  requireCount(length: number, path: Path, what = 'values'): void {
    if (length !== this.count)
      throw Refusal.at(
        path,
        `Has ${length} ${what}, but there are ${this.count} assets. Send one per asset.`,
      );
  }

  /** Runs a computation, and has its refusal point at `path` and name the assets. */
  blaming<Result>(path: Path, compute: () => Result): Result {
    return explaining({}, { path, assetsNames: this.names }, compute);
  }

  refusal<Kind extends RefusalKind>(path: Path, kind: Kind, facts: FactsOf<Kind>): Refusal {
    return Refusal.of(kind, facts, { path, assetsNames: this.names });
  }
}
