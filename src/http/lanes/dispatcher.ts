/**
 * Sends each request to where it belongs. Trivial ones run in place. Small or iterative ones have workers of their
 * own, so that they never wait behind large ones; one that proves slow there is moved to the heavy lane.
 */
import type { ServerResponse } from 'node:http';
import type { FastifyBaseLogger } from 'fastify';
import type { BackEndChoice } from '../../engine/linalg/discovery.ts';
import { Refusal } from '../../messages/message.ts';
import { PACKAGE_ROOT } from '../../package-info.ts';
import type { Settings } from '../../settings.ts';
import { laneForBody } from '../jobs/admission.ts';
import { execute } from '../jobs/execute.ts';
import type { Job, JobResult, LaneName } from '../jobs/job.ts';
import { busy, Lane } from './lane.ts';

/** Always the compiled file: a worker thread cannot load TypeScript. */
const WORKER_FILE = new URL('dist/src/http/lanes/worker.js', PACKAGE_ROOT);

const HEAVY_WAITING_PER_WORKER = 8;
const QUICK_WAITING_PER_WORKER = 128;
const QUICK_PATIENCE_MS = 2000;
const HEAVY_NICENESS = 10;

export type FinalResult = Exclude<JobResult, { outcome: 'deferred' }>;

/** Is told each lane that a request enters. */
type LaneListener = (lane: LaneName) => void;

export class Dispatcher {
  readonly lanes: Readonly<Record<Exclude<LaneName, 'in-place'>, Lane>>;
  private readonly timeoutMs: number;
  private readonly log: FastifyBaseLogger;

  constructor(
    { WORKERS, MAX_QUEUE, REQUEST_TIMEOUT_MS }: Settings,
    backEnd: BackEndChoice,
    log: FastifyBaseLogger,
  ) {
    this.timeoutMs = REQUEST_TIMEOUT_MS;
    this.log = log;
    const common = { workerFile: WORKER_FILE, threads: WORKERS };
    const onWorkerError = (err: unknown): void => log.error({ err }, 'an idle worker died');
    const quick = { maxWaiting: QUICK_WAITING_PER_WORKER * WORKERS, patienceMs: QUICK_PATIENCE_MS };
    const heavy = {
      maxWaiting: MAX_QUEUE ?? HEAVY_WAITING_PER_WORKER * WORKERS,
      niceIncrement: HEAVY_NICENESS,
    };
    this.lanes = {
      quick: new Lane({ ...common, ...quick, setup: { lane: 'quick', backEnd } }, onWorkerError),
      heavy: new Lane({ ...common, ...heavy, setup: { lane: 'heavy', backEnd } }, onWorkerError),
    };
  }

  async ready(): Promise<void> {
    await Promise.all(Object.values(this.lanes).map((lane) => lane.ready()));
  }

  async close(): Promise<void> {
    await Promise.all(Object.values(this.lanes).map((lane) => lane.close()));
  }

  /** Work is abandoned when `response` closes, which is how a client's hanging up shows. */
  async run(job: Job, response: ServerResponse, onLane: LaneListener): Promise<FinalResult> {
    const first = laneForBody(job.body.length, job.format);
    onLane(first);
    const result: JobResult =
      first === 'in-place' ? await execute(job, first) : { outcome: 'deferred', to: first };
    return result.outcome === 'deferred' ? this.runInWorkers(job, result.to, response, onLane) : result;
  }

  private async runInWorkers(
    job: Job,
    first: LaneName,
    response: ServerResponse,
    onLane: LaneListener,
  ): Promise<FinalResult> {
    const abandon = new AbortController();
    const timer = setTimeout(() => abandon.abort(this.timedOut()), this.timeoutMs);
    const onHangUp = (): void =>
      abandon.abort(Refusal.of('request-timeout', { text: 'The client hung up.' }));
    response.once('close', onHangUp);
    if (response.destroyed) onHangUp();
    try {
      for (let lane = first; ;) {
        onLane(lane);
        const result = await this.lanes[lane === 'quick' ? lane : 'heavy'].run(job, abandon.signal);
        if (result.outcome !== 'deferred') return result;
        lane = result.to;
      }
    } catch (err) {
      if (err instanceof Refusal) throw err;
      this.log.error({ err }, 'a worker died, and is being replaced');
      throw busy('The worker that ran this request stopped, most likely for lack of memory.');
    } finally {
      clearTimeout(timer);
      response.off('close', onHangUp);
    }
  }

  private timedOut(): Refusal {
    return Refusal.of('timeout', {
      text:
        `The request was not done within ${this.timeoutMs} ms, waiting included. Send fewer assets or scenarios, try again ` +
        'when the service is less busy, or have REQUEST_TIMEOUT_MS raised.',
    });
  }
}
