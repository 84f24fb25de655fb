/** The memory that requests share. Each holds its body, then the peak of its work, and last its answer. */
import type { MemoryPlan } from '../../memory-plan.ts';
import { collectGarbage } from './garbage.ts';

/** One request's part. */
export interface Share {
  /** Counts bytes that exist already, in place of those before. */
  hold(bytes: number): void;
  /** Waits until there is room for so many in all. False if there will be none, or the signal fires. */
  claim(bytes: number, signal: AbortSignal): Promise<boolean>;
  /** The share lasts until all who use it have let go. */
  retain(): () => void;
}

interface Holder {
  bytes: number;
  /** Whether it will end without more memory, so that waiting for it is of use. */
  isUnderWay: boolean;
}

export class Memory {
  private readonly plan: MemoryPlan;
  private readonly holders = new Set<Holder>();
  private readonly waiting = new Map<Holder, { bytes: number; settle: (isGranted: boolean) => void }>();
  private usedBytes = 0;
  private garbage = 0;

  constructor(plan: MemoryPlan) {
    this.plan = plan;
  }

  get used(): number {
    return this.usedBytes;
  }

  /** Small requests have a margin of their own, so that large ones cannot shut them out. */
  hasRoom(bytes: number, isSmall: boolean): boolean {
    return this.usedBytes + bytes <= this.plan.shared - (isSmall ? 0 : this.plan.margin);
  }

  /** Bytes that this thread has dropped. They are not free until V8 has looked. */
  dropped(bytes: number): void {
    if ((this.garbage += bytes) < this.plan.garbage) return;
    this.garbage = 0;
    collectGarbage();
  }

  open(): Share {
    const holder = { bytes: 0, isUnderWay: false };
    let users = 0;
    this.holders.add(holder);
    const letGo = (): void => {
      if (--users > 0) return;
      const close = (): void => {
        if (users > 0 || !this.holders.delete(holder)) return;
        this.dropped(holder.bytes);
        this.resize(holder, 0);
        this.serve();
      };
      // By then nothing refers to the request's answer any more.
      setImmediate(close);
    };
    return {
      hold: (bytes): void => {
        if (!this.holders.has(holder)) return;
        this.resize(holder, bytes);
        if (holder.isUnderWay) this.serve();
      },
      claim: (bytes, signal) => this.claim(holder, bytes, signal),
      retain: () => (users++, letGo),
    };
  }

  private resize(holder: Holder, bytes: number): void {
    this.usedBytes += bytes - holder.bytes;
    holder.bytes = bytes;
  }

  private claim(holder: Holder, bytes: number, signal: AbortSignal): Promise<boolean> {
    return new Promise((resolve) => {
      const leave = (): void => (settle(false), this.serve());
      const settle = (isGranted: boolean): void => {
        signal.removeEventListener('abort', leave);
        this.waiting.delete(holder);
        holder.isUnderWay = true;
        if (isGranted) this.resize(holder, bytes);
        resolve(isGranted);
      };
      if (signal.aborted || bytes <= holder.bytes) settle(!signal.aborted);
      else {
        signal.addEventListener('abort', leave);
        holder.isUnderWay = false;
        this.waiting.set(holder, { bytes, settle });
      }
      this.serve();
    });
  }

  /** In turn. If all that is in the way is itself waiting, the first gives way. */
  private serve(): void {
    for (const [holder, { bytes, settle }] of this.waiting) {
      const fits = this.hasRoom(bytes - holder.bytes, false);
      if (!fits && [...this.holders].some(({ isUnderWay }) => isUnderWay)) return;
      settle(fits);
    }
  }
}
