/** Bytes in, bytes out: one request from its body to its answer, on whichever thread calls this. */
import { operations } from '../../../routes/index.ts';
import { Refusal } from '../../messages/message.ts';
import { wordRefusal, type Sent } from '../../messages/wording.ts';
import { FORMATS } from '../../operation/formats.ts';
import type { Submission } from '../../study/files/uploads.ts';
import { checkDemand, laneForWork } from './admission.ts';
import { declaredEncoding } from './charset.ts';
import type { Job, JobResult, LaneName } from './job.ts';
import { parseJson } from './json-reader.ts';
import { readMultipart } from './multipart.ts';
import { payloadOf } from './payload.ts';

const LANE_ORDER: readonly LaneName[] = ['in-place', 'quick', 'heavy'];

const operationsById = new Map(operations.map((operation) => [operation.id, operation]));

async function unpack({ body, format, contentType, query, capacity }: Job): Promise<Submission> {
  const bytes = Buffer.from(body.buffer, body.byteOffset, body.length);
  const maxBytes = capacity.maxBodyBytes;
  if (format === 'json') return { json: parseJson(bytes, [], contentType), uploads: [], query, maxBytes };
  if (format === 'file') {
    const encoding = declaredEncoding(bytes, contentType);
    return { json: undefined, uploads: [{ bytes, encoding }], query, maxBytes };
  }
  const { json, uploads, options } = await readMultipart(bytes, contentType);
  return { json, uploads, query: { ...(query as object), ...options }, maxBytes };
}

export async function execute(job: Job, lane: LaneName): Promise<JobResult> {
  let sent: Sent | undefined;
  try {
    const operation = operationsById.get(job.operationId);
    if (!operation) throw new Error(`no operation ${job.operationId}`);
    const submission = await unpack(job);
    sent = operation.sent?.(submission);
    const { answerFormat = 'json' } = job;
    const { demand, run } = await operation.accept(submission, [answerFormat]);
    checkDemand(demand, job.capacity);
    const needed = laneForWork(demand, job.capacity, FORMATS[answerFormat]);
    if (LANE_ORDER.indexOf(needed) > LANE_ORDER.indexOf(lane)) return { outcome: 'deferred', to: needed };

    const answer = run();
    const warningCodes = [...new Set(answer.warnings.map(({ code }) => code))];
    return { outcome: 'answered', payload: await payloadOf(answer, answerFormat), warningCodes };
  } catch (error) {
    if (error instanceof Refusal) return { outcome: 'refused', problem: wordRefusal(error, sent) };
    return { outcome: 'failed', stack: (error as Error).stack ?? String(error) };
  }
}
