import { onTestFinished } from 'vitest';
import { startServer } from './server.ts';

/** A server that is stopped when the running test ends. */
export async function serverForTest(settings, command) {
  const server = await startServer(settings, command);
  onTestFinished(() => server.stop());
  return server;
}
