/** How any part of the service says that something happened. */
import type { MESSAGES } from './codes/index.ts';
import type { ProblemCode } from './codes/problems.ts';
import type { Circumstances, Message, Path } from './definition.ts';

export type { Message, Pair, Path } from './definition.ts';

type Messages = typeof MESSAGES;
export type Kind = keyof Messages;
export type FactsOf<Each extends Kind> = Parameters<Messages[Each]['says']>[0];
export type RefusalKind = Extract<Kind, ProblemCode | `${ProblemCode}/${string}`>;

export function codeOf(kind: string): string {
  return kind.split('/', 1)[0];
}

export function message<Each extends Kind>(kind: Each, facts: FactsOf<Each>): Message {
  return { kind, code: codeOf(kind), facts };
}

/** A list with that message, or an empty one. */
export function messageIf<Each extends Kind>(holds: boolean, kind: Each, facts: FactsOf<Each>): Message[] {
  return holds ? [message(kind, facts)] : [];
}

export interface FieldError {
  readonly path: Path;
  readonly message: string;
}

/** What a refusal carries beside its sentence. */
export interface Evidence {
  /** The field at fault. */
  readonly path?: Path;
  /** Within that field: a row, or a row and a column. */
  readonly places?: readonly Path[];
  /** The faults of other fields. */
  readonly others?: readonly FieldError[];
  /** A small set of assets whose correlations cannot hold together. */
  readonly conflict?: readonly number[];
  readonly assetsNames?: string[];
  /** Further fields of the answer, under their own names. */
  readonly fields?: object;
}

/** The request cannot be answered, for a reason that its sender can mend. */
export class Refusal extends Error {
  readonly reason: Message;
  readonly evidence: Evidence;

  constructor(reason: Message, evidence: Evidence = {}) {
    super(reason.kind);
    this.reason = reason;
    this.evidence = evidence;
  }

  static of<Each extends RefusalKind>(kind: Each, facts: FactsOf<Each>, evidence?: Evidence): Refusal {
    return new Refusal(message(kind, facts), evidence);
  }

  /** A fault in the form of one field. `text` has that field for its subject: "Must be a list." */
  static at(path: Path, text: string, code: ProblemCode = 'invalid-request'): Refusal {
    return Refusal.of(code, { text }, { path });
  }

  get code(): ProblemCode {
    return this.reason.code as ProblemCode;
  }
}

/** Runs a computation, and adds to its refusal what that does not know yet. */
export function explaining<Result>(
  circumstances: Circumstances,
  evidence: Evidence,
  compute: () => Result,
): Result {
  const result = attempted(compute);
  if (!(result instanceof Refusal)) return result;
  throw new Refusal({ ...circumstances, ...result.reason }, { ...evidence, ...result.evidence });
}

/** Runs a computation on the block of `group`, and renumbers the assets in its refusal to the whole matrix's. */
export function withinGroup<Result>(group: readonly number[], compute: () => Result): Result {
  const result = attempted(compute);
  if (!(result instanceof Refusal)) return result;
  const { reason, evidence } = result;
  throw new Refusal(
    { ...reason, block: reason.block?.map((member) => group[member]) ?? group },
    { ...evidence, conflict: evidence.conflict?.map((member) => group[member]).sort((a, b) => a - b) },
  );
}

/** What `compute` gives, or its refusal. */
export function attempted<Result>(compute: () => Result): Result | Refusal {
  try {
    return compute();
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}
