import { once } from 'node:events';
import { pino } from 'pino';
import { onTestFinished } from 'vitest';
import { embedded } from '../../../src/engine/linalg/embedded.ts';
import { Memory } from '../../../src/http/lanes/memory.ts';
import { buildService } from '../../../src/http/service.ts';
import { readSettings } from '../../../src/settings.ts';
import { head, openSocket } from '../../support/server-sockets.ts';
import { smallRequest } from '../../support/waiting.ts';

/** The service in this process, where `run` stands in for the workers. */
async function serviceWith(settings, run) {
  const lane = { run, requireRoom() {}, close() {} };
  const read = readSettings(settings ?? {});
  const { app } = await buildService({
    settings: read,
    found: { backEnd: embedded },
    logger: pino({ enabled: false }),
    lanes: { quick: lane, heavy: lane, memory: new Memory(read.memory) },
  });
  onTestFinished(() => app.close());
  return app;
}

/** The answer to a request, at the last of `count` times that it is sent. */
function served({ settings, run, url = '/bounds', headers, payload = smallRequest, count = 1 }) {
  return {
    async answer() {
      const app = await serviceWith(settings, run);
      const send = () => app.inject({ method: 'POST', url, headers, payload });
      for (let sent = 1; sent < count; sent++) await send();
      return (await send()).json();
    },
  };
}

async function stalled() {
  const app = await serviceWith({ CLIENT_TIMEOUT_MS: '1' });
  const { write, closed } = openSocket({ url: await app.listen({ host: '127.0.0.1', port: 0 }) });
  await write(head('/bounds', { 'content-length': 100 }));
  return JSON.parse((await closed).split('\r\n\r\n')[1]);
}

const forWorker = { url: '/correlation/matrix/nearest', payload: { assetsCorrelationMatrix: [[1]] } };

export const PROBLEMS = {
  'invalid-request': { path: '/bounds', request: { ...smallRequest, assetsGroup: true } },
  unauthorized: served({ settings: { API_KEYS: 'key' } }),
  'not-found': served({ url: '/bonds' }),
  'not-acceptable': served({ headers: { accept: 'text/csv' } }),
  'request-timeout': { answer: stalled },
  'too-large': served({ settings: { MAX_BODY_BYTES: '10' } }),
  'unsupported-media-type': served({ headers: { 'content-type': 'text/plain' } }),
  'rate-limited': served({ settings: { RATE_LIMIT_PER_MINUTE: '1' }, count: 2 }),
  'internal-error': served({ ...forWorker, run: () => ({ outcome: 'failed', stack: 'Error' }) }),
  busy: served({ ...forWorker, run: () => Promise.reject(new Error('The worker died.')) }),
  timeout: served({
    ...forWorker,
    settings: { REQUEST_TIMEOUT_MS: '20' },
    run: (_job, signal) => once(signal, 'abort').then(() => signal.throwIfAborted()),
  }),
};
