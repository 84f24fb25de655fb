/**
 * Sends each request to where it belongs. Trivial ones run in place. Small or iterative ones have workers of their
 * own, so that they never wait behind large ones; one that proves slow there is moved to the heavy lane.
 */
import type { ServerResponse } from 'node:http';
import type { FastifyBaseLogger } from 'fastify';
import { Refusal } from '../../messages/message.ts';
import type { Settings } from '../../settings.ts';
import { laneForBody } from '../jobs/admission.ts';
import { busy } from '../jobs/busy.ts';
import { execute } from '../jobs/execute.ts';
import type { Job, JobResult, LaneName } from '../jobs/job.ts';
import type { Lanes } from './lanes.ts';
import type { Share } from './memory.ts';

export type FinalResult = Exclude<JobResult, { outcome: 'deferred' }>;

/** Is told each lane that a request enters. */
type LaneListener = (lane: LaneName) => void;

export class Dispatcher {
  readonly lanes: Lanes;
  private readonly timeoutMs: number;
  private readonly log: FastifyBaseLogger;

  constructor({ REQUEST_TIMEOUT_MS }: Settings, lanes: Lanes, log: FastifyBaseLogger) {
    this.lanes = lanes;
    this.timeoutMs = REQUEST_TIMEOUT_MS;
    this.log = log;
  }

  async close(): Promise<void> {
    await Promise.all([this.lanes.quick.close(), this.lanes.heavy.close()]);
  }

  /** Work is abandoned when `response` closes, which is how a client's hanging up shows. */
  async run(job: Job, response: ServerResponse, share: Share, onLane: LaneListener): Promise<FinalResult> {
    const first = laneForBody(job.body.length, job.format);
    onLane(first);
    const result: JobResult =
      first === 'in-place' ? await execute(job, first) : { outcome: 'deferred', to: first };
    return result.outcome === 'deferred'
      ? this.runInWorkers(job, result.to, response, share, onLane)
      : result;
  }

  private async runInWorkers(
    job: Job,
    first: LaneName,
    response: ServerResponse,
    share: Share,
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
        const result = await this.lanes[lane === 'quick' ? lane : 'heavy'].run(job, abandon.signal, share);
        if (result.outcome !== 'deferred') return result;
        [lane, job] = [result.to, { ...job, kept: result.kept }];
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
