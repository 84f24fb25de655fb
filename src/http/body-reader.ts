/** Reads request bodies, and keeps count of the bytes that all requests and unsent answers hold together. */
import type { IncomingMessage, ServerResponse } from 'node:http';
import { Problem } from '../../schemas/problem.ts';
import type { Settings } from '../settings.ts';
import { LANE_LIMITS } from './admission.ts';
import { busy } from './lane.ts';

const DEFAULT_BUDGET = 512 * 2 ** 20;

/** Small requests may go this far past the budget, so that large ones cannot shut them out. */
const SMALL_REQUEST_HEADROOM = 64 * 2 ** 20;

/** One request's share of the bytes, given back when its response closes. */
export interface Account {
  readonly charge: (bytes: number) => void;
}

export class BodyReader {
  private readonly maxBodyBytes: number;
  private readonly budget: number;
  private heldBytes = 0;
  private accounts = 0;
  private onEmpty?: () => void;

  constructor({ MAX_BODY_BYTES, MAX_QUEUE_BYTES = DEFAULT_BUDGET }: Settings) {
    this.maxBodyBytes = MAX_BODY_BYTES;
    this.budget = MAX_QUEUE_BYTES;
  }

  get held(): number {
    return this.heldBytes;
  }

  get isDraining(): boolean {
    return this.onEmpty !== undefined;
  }

  /** Takes no more requests, and resolves when those in flight have been answered. */
  drain(): Promise<void> {
    return new Promise((resolve) => {
      this.onEmpty = resolve;
      if (this.accounts === 0) resolve();
    });
  }

  open(response: ServerResponse): Account {
    if (this.isDraining) throw busy('This instance is shutting down.');
    if (response.destroyed) throw hungUp();
    let own = 0;
    let isOpen = true;
    this.accounts++;
    response.once('close', () => {
      isOpen = false;
      this.heldBytes -= own;
      if (--this.accounts === 0) this.onEmpty?.();
    });
    const charge = (bytes: number): void => {
      if (!isOpen) return;
      own += bytes;
      this.heldBytes += bytes;
    };
    return { charge };
  }

  /** Why a body of `size` bytes, of which `more` are still to be held, cannot be taken. */
  objection(size: number, more: number): Problem | undefined {
    if (size > this.maxBodyBytes) {
      return new Problem(
        'too-large',
        `The body has over ${this.maxBodyBytes} bytes (MAX_BODY_BYTES). Send fewer decimals, a triangle, or a gzipped CSV file.`,
      );
    }
    const allowed = this.budget + (size <= LANE_LIMITS.quick.bytes ? SMALL_REQUEST_HEADROOM : 0);
    const fits = size <= LANE_LIMITS['in-place'].bytes || this.heldBytes + more <= allowed;
    return fits ? undefined : busy('The service holds as many bytes of requests and answers as it may.');
  }

  /** Bytes count as they arrive, so a client cannot use up the budget by merely announcing a large body. */
  read(request: IncomingMessage, declared: number, account: Account): Promise<Buffer> {
    return new Promise((resolve, reject) => {
      // Filled in place where the length is known, which saves a copy of a large body.
      const whole = declared > LANE_LIMITS['in-place'].bytes ? Buffer.allocUnsafeSlow(declared) : undefined;
      const chunks: Buffer[] = [];
      let received = 0;
      const onEnd = (): void =>
        resolve(whole?.subarray(0, received) ?? (chunks.length === 1 ? chunks[0] : Buffer.concat(chunks)));
      const onData = (chunk: Buffer): void => {
        const objection = this.objection(Math.max(declared, received + chunk.length), chunk.length);
        if (objection) {
          // The rest is read and dropped, or the client would see a reset instead of the refusal.
          request.off('data', onData).off('end', onEnd).resume();
          return reject(objection);
        }
        account.charge(chunk.length);
        if (whole) chunk.copy(whole, received);
        else chunks.push(chunk);
        received += chunk.length;
      };
      request
        .on('data', onData)
        .on('end', onEnd)
        .on('error', () => reject(hungUp()));
    });
  }
}

function hungUp(): Problem {
  return new Problem('request-timeout', 'The connection closed before the whole request had arrived.');
}
