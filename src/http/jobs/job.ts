/** What passes between the thread that holds the connection and the one that computes. Plain data, all of it. */
import type { Problem } from '../../messages/wording.ts';
import type { AnswerFormat } from '../../operation/formats.ts';

export interface Capacity {
  readonly maxAssets: number;
  readonly maxBodyBytes: number;
  readonly linearAlgebra: 'lapack' | 'embedded';
  /** The most memory that one request may take. No limit if absent, as for the deadline. */
  readonly maxMemory?: number;
  readonly timeoutMs?: number;
  readonly blasThreads?: number;
}

/** `in-place` is the thread that holds the connections; the other two are pools of workers. */
export type LaneName = 'in-place' | 'quick' | 'heavy';

/** The most work that each lane takes, and the largest body that it parses. */
export const LANE_LIMITS = {
  'in-place': { ms: 1, bytes: 32 * 1024 },
  quick: { ms: 100, bytes: 1024 * 1024 },
} as const;

export interface Job {
  readonly operationId: string;
  readonly body: Uint8Array;
  readonly format: 'json' | 'multipart' | 'file';
  readonly contentType: string;
  readonly query: unknown;
  /** JSON if absent. */
  readonly answerFormat?: AnswerFormat;
  readonly capacity: Capacity;
  /** What its files were read as in the lane before. */
  readonly kept?: object;
}

/** A short answer is one string. A long one is slabs of bytes, which a worker hands over without copying. */
export type Payload = string | Uint8Array[];

export type JobResult =
  | { readonly outcome: 'answered'; readonly payload: Payload; readonly warningCodes: string[] }
  | { readonly outcome: 'refused'; readonly problem: Problem }
  /** The request is too much work for the lane that it was tried in. */
  | { readonly outcome: 'deferred'; readonly to: LaneName; readonly kept?: object }
  | { readonly outcome: 'failed'; readonly stack: string };

/** The memory that a job is given. */
export interface Room {
  /** Resolves when the job may take so many bytes in all, and the garbage of its last step is gone. */
  take(bytes: number): Promise<void>;
}

/** A job cannot have the memory that it needs. It is no Refusal, so that no step of the work takes it for its own. */
export class Outgrown extends Error {
  readonly needed: number;

  constructor(needed: number) {
    super('outgrown');
    this.needed = needed;
  }
}
