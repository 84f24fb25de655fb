/** Bytes in, bytes out: one request from its body to its answer, on whichever thread calls this. */
import { operations } from '../../routes/index.ts';
import type { Submission } from '../../routes/market/uploads.ts';
import { Problem } from '../../schemas/problem.ts';
import { writeCsv } from '../tables/write-csv.ts';
import { checkDemand, laneForWork } from './admission.ts';
import type { Job, JobResult, LaneName } from './job.ts';
import { parseJson } from './json-reader.ts';
import { readMultipart } from './multipart.ts';
import { jsonPayload, textPayload } from './payload.ts';

const LANE_ORDER: readonly LaneName[] = ['in-place', 'quick', 'heavy'];

const operationsById = new Map(operations.map((operation) => [operation.id, operation]));

async function unpack({ body, format, contentType, query, capacity }: Job): Promise<Submission> {
  const bytes = Buffer.from(body.buffer, body.byteOffset, body.length);
  const maxBytes = capacity.maxBodyBytes;
  if (format === 'json') return { json: parseJson(bytes), uploads: [], query, maxBytes };
  if (format === 'file') return { json: undefined, uploads: [{ bytes }], query, maxBytes };
  const { json, uploads, options } = await readMultipart(bytes, contentType);
  return { json, uploads, query: { ...(query as object), ...options }, maxBytes };
}

export async function execute(job: Job, lane: LaneName): Promise<JobResult> {
  try {
    const operation = operationsById.get(job.operationId);
    if (!operation) throw new Error(`no operation ${job.operationId}`);
    const { demand, run } = operation.accept(await unpack(job));
    checkDemand(demand, job.capacity);
    const needed = laneForWork(demand, job.capacity);
    if (LANE_ORDER.indexOf(needed) > LANE_ORDER.indexOf(lane)) return { outcome: 'deferred', to: needed };

    const { body, warnings, table } = run();
    const payload = job.wantsCsv && table ? textPayload(writeCsv(table())) : jsonPayload(body);
    return { outcome: 'answered', payload, warningCodes: [...new Set(warnings.map(({ code }) => code))] };
  } catch (error) {
    if (error instanceof Problem) return { outcome: 'refused', problem: error.body };
    return { outcome: 'failed', stack: (error as Error).stack ?? String(error) };
  }
}
