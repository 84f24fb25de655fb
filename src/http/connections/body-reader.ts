/** Reads request bodies, and keeps count of the bytes that all requests and unsent answers hold together. */
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { Refusal } from '../../messages/message.ts';
import type { Settings } from '../../settings.ts';
import { busy, memoryInUse } from '../jobs/busy.ts';
import { LANE_LIMITS } from '../jobs/job.ts';
import type { Memory, Share } from '../lanes/memory.ts';

/** Small requests may go this far past the budget, so that large ones cannot shut them out. */
const SMALL_REQUEST_HEADROOM = 64 * 2 ** 20;

const INFLATED_CHUNK_BYTES = 64 * 1024;

/** What the headers say of a body. Its declared length is 0 if there is none. */
export interface Announcement {
  readonly declared: number;
  readonly isGzipped: boolean;
}

/** One request's share of the bytes, given back when its response closes. */
export interface Account {
  readonly share: Share;
  readonly charge: (bytes: number) => void;
}

export class BodyReader {
  private readonly maxBodyBytes: number;
  private readonly budget: number;
  private readonly memory: Memory;
  private heldBytes = 0;
  private accounts = 0;
  private onEmpty?: () => void;

  constructor({ MAX_BODY_BYTES, MAX_QUEUE_BYTES, memory: plan }: Settings, memory: Memory) {
    this.memory = memory;
    // A body that is not of a known length is held twice as it is put together.
    this.maxBodyBytes = Math.min(MAX_BODY_BYTES, Math.floor(plan.perRequest / 2));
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
    const share = this.memory.open();
    response.once('close', share.retain());
    response.once('close', () => {
      isOpen = false;
      this.heldBytes -= own;
      if (--this.accounts === 0) this.onEmpty?.();
    });
    const charge = (bytes: number): void => {
      if (!isOpen) return;
      own += bytes;
      this.heldBytes += bytes;
      share.hold(own);
    };
    return { share, charge };
  }

  /** Why a body of `size` bytes, of which `more` are still to be held, cannot be taken. */
  objection(size: number, more: number): Refusal | undefined {
    if (size > this.maxBodyBytes) {
      return Refusal.of('too-large', {
        text: `The body has over ${this.maxBodyBytes} bytes (MAX_BODY_BYTES, within MEMORY_LIMIT_BYTES), counted without compression. Send fewer decimals, assets or dates.`,
      });
    }
    if (size <= LANE_LIMITS['in-place'].bytes) return undefined;
    const isSmall = size <= LANE_LIMITS.quick.bytes;
    if (this.heldBytes + more > this.budget + (isSmall ? SMALL_REQUEST_HEADROOM : 0))
      return busy('The service holds as many bytes of requests and answers as it may.');
    return this.memory.hasRoom(more, isSmall) ? undefined : memoryInUse();
  }

  /** A gzipped body is inflated off the main thread as it arrives. The limits apply to what comes out, and stop it. */
  read(request: IncomingMessage, { declared, isGzipped }: Announcement, account: Account): Promise<Buffer> {
    const inflater = isGzipped ? createGunzip({ chunkSize: INFLATED_CHUNK_BYTES }) : undefined;
    const body = new Promise<Buffer>((resolve, reject) => {
      request.on('error', () => reject(hungUp()));
      inflater?.on('error', (error) => reject(notGzip(error)));
      const source = inflater ? request.pipe(inflater) : request;
      this.collect(source, inflater ? 0 : declared, account).then(resolve, reject);
    });
    if (!inflater) return body;
    return body.finally(() => {
      request.unpipe().resume();
      inflater.destroy();
    });
  }

  /** Bytes count as they arrive, so a client cannot use up the budget by merely announcing a large body. */
  private collect(source: Readable, declared: number, account: Account): Promise<Buffer> {
    return new Promise((resolve, reject) => {
      // Filled in place where the length is known, which saves a copy of a large body.
      const whole = declared > LANE_LIMITS['in-place'].bytes ? Buffer.allocUnsafeSlow(declared) : undefined;
      const chunks: Buffer[] = [];
      let received = 0;
      const onEnd = (): void => {
        if (whole || chunks.length === 1) return resolve(whole?.subarray(0, received) ?? chunks[0]);
        if (received > LANE_LIMITS.quick.bytes && !this.memory.hasRoom(received, false))
          return reject(memoryInUse());
        resolve(Buffer.concat(chunks.splice(0)));
        this.memory.dropped(received);
      };
      const onData = (chunk: Buffer): void => {
        const objection = this.objection(Math.max(declared, received + chunk.length), chunk.length);
        if (objection) {
          source.off('data', onData).off('end', onEnd);
          return reject(objection);
        }
        account.charge(chunk.length);
        if (whole) this.memory.dropped(chunk.copy(whole, received));
        else chunks.push(chunk);
        received += chunk.length;
      };
      source.on('data', onData).on('end', onEnd);
    });
  }
}

function notGzip({ message }: Error): Refusal {
  return Refusal.at(
    [],
    `Content-Encoding is gzip, but the body is not gzip or is cut short (${message}). Compress it, or leave that header out.`,
  );
}

function hungUp(): Refusal {
  return Refusal.of('request-timeout', {
    text: 'The connection closed before the whole request had arrived.',
  });
}
