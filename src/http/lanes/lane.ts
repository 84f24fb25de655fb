/** A pool of worker threads with a bounded queue in front. The queue is our own, so that we know when a job starts. */
import { setTimeout as sleep } from 'node:timers/promises';
import { MessageChannel, type MessagePort, type ResourceLimits, type Worker } from 'node:worker_threads';
import { Piscina } from 'piscina';
import { busy, memoryInUse } from '../jobs/busy.ts';
import type { Job, JobResult } from '../jobs/job.ts';
import { VERDICT, type ClaimMessage } from './allowance.ts';
import type { Memory, Share } from './memory.ts';
import type { Task, WorkerNews, WorkerSetup } from './worker.ts';

/** An idle worker beyond the first is stopped after this long, which gives its memory back. */
const IDLE_TIMEOUT_MS = 60_000;

/** An abandoned job gets this long to finish, since stopping it means starting a new worker, which takes longer. */
const GRACE_MS = 100;

/** How often a stop that waits for a worker's start looks again. */
const POLL_MS = 10;

export interface LaneOptions {
  readonly workerFile: URL;
  readonly setup: WorkerSetup;
  readonly threads: number;
  readonly maxWaiting: number;
  readonly memory: Memory;
  readonly resourceLimits?: ResourceLimits;
  readonly onWorkerError: (error: unknown) => void;
  readonly onNews: (news: WorkerNews) => void;
  /** Lowers the threads' priority, on Linux. */
  readonly niceIncrement?: number;
  /** A job that runs longer is stopped and deferred to the heavy lane. Without it, jobs claim their memory. */
  readonly patienceMs?: number;
}

/** Answers each claim that comes over the port with whether it was granted. */
function grantClaims(share: Share, signal: AbortSignal): { port: MessagePort; close: () => void } {
  const { port1, port2 } = new MessageChannel();
  port1.on('message', ({ bytes, verdict }: ClaimMessage) => {
    void share.claim(bytes, signal).then((isGranted) => {
      Atomics.store(verdict, 0, isGranted ? VERDICT.granted : VERDICT.denied);
      Atomics.notify(verdict, 0);
    });
  });
  return { port: port2, close: () => port1.close() };
}

export class Lane {
  private readonly options: LaneOptions;
  private readonly pool: Piscina<Task | null, JobResult>;
  private readonly queue = new Set<() => void>();
  private readonly loaded = new WeakSet<Worker>();
  private started = 0;

  constructor(options: LaneOptions) {
    this.options = options;
    this.pool = new Piscina({
      filename: options.workerFile.href,
      workerData: options.setup,
      minThreads: 1,
      maxThreads: options.threads,
      idleTimeout: IDLE_TIMEOUT_MS,
      niceIncrement: options.niceIncrement ?? 0,
      resourceLimits: options.resourceLimits,
      // A worker that blocks while it waits would never collect its garbage.
      atomics: 'disabled',
      recordTiming: false,
    });
    this.pool.on('error', options.onWorkerError).on('message', (news: WorkerNews) => {
      const thread = this.pool.threads.find(({ threadId }) => threadId === news.threadId);
      if (thread) this.loaded.add(thread);
      options.onNews(news);
    });
  }

  get running(): number {
    return this.started;
  }

  get waiting(): number {
    return this.queue.size;
  }

  requireRoom(): void {
    if (this.started >= this.options.threads && this.queue.size >= this.options.maxWaiting) {
      throw busy('Every worker is busy and the queue is full.');
    }
  }

  async ready(): Promise<void> {
    await this.pool.run(null);
  }

  /** Rejects with the signal's reason if it fires, and with a plain error if the worker dies. */
  async run(job: Job, signal: AbortSignal, share: Share): Promise<JobResult> {
    this.requireRoom();
    await this.turn(signal);
    const { patienceMs, memory } = this.options;
    const letGo = share.retain();
    const attempt = new AbortController();
    let stopping: Worker | undefined;
    const stop = (): void => {
      if (this.isLoading()) timer = setTimeout(stop, POLL_MS);
      else stopping ??= this.abort(attempt);
    };
    let timer = patienceMs === undefined ? undefined : setTimeout(stop, patienceMs);
    const stopSoon = (): void => {
      clearTimeout(timer);
      timer = setTimeout(stop, GRACE_MS);
    };
    signal.addEventListener('abort', stopSoon);
    const claims = patienceMs === undefined ? grantClaims(share, signal) : undefined;
    try {
      signal.throwIfAborted();
      // A quick job's memory is set aside, but its answer will need room.
      if (!claims && !memory.hasRoom(0, true)) throw memoryInUse();
      // A job that may come back keeps its body; a pooled buffer cannot be given away.
      const { buffer, length } = job.body;
      const transferList = claims
        ? [claims.port, ...(buffer.byteLength === length ? [buffer as ArrayBuffer] : [])]
        : [];
      const result = await this.pool.run(
        { ...job, claims: claims?.port },
        { signal: attempt.signal, transferList },
      );
      signal.throwIfAborted();
      return result;
    } catch (error) {
      signal.throwIfAborted();
      if (attempt.signal.aborted) return { outcome: 'deferred', to: 'heavy' };
      throw error;
    } finally {
      clearTimeout(timer);
      claims?.close();
      signal.removeEventListener('abort', stopSoon);
      const leave = (): void => (letGo(), this.passOn());
      // A thread cannot stop inside a native call, and holds its memory and its core until that returns.
      if (stopping) stopping.once('exit', leave);
      else leave();
    }
  }

  async close(): Promise<void> {
    while (this.isLoading()) await sleep(POLL_MS);
    await this.pool.destroy();
  }

  /** koffi aborts the whole process if a thread is stopped while it loads or binds, and the pool gives jobs to such threads. */
  private isLoading(): boolean {
    return this.pool.threads.some((thread) => !this.loaded.has(thread));
  }

  /** The thread that the pool gives up for this, unless the job had not reached one. */
  private abort(attempt: AbortController): Worker | undefined {
    const before = this.pool.threads;
    attempt.abort();
    const after = new Set(this.pool.threads);
    return before.find((thread) => !after.has(thread));
  }

  private async turn(signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    if (this.started < this.options.threads) return void this.started++;
    await new Promise<void>((resolve, reject) => {
      const leave = (): void => {
        if (this.queue.delete(resolve)) reject(signal.reason as Error);
      };
      this.queue.add(resolve);
      signal.addEventListener('abort', leave, { once: true });
    });
  }

  private passOn(): void {
    const [next] = this.queue;
    if (!this.queue.delete(next)) this.started--;
    else next();
  }
}
