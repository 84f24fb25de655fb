/**
 * Many clients send their whole body before they read anything. If the connection closed on a body that was refused
 * early, they would see a broken pipe and not the reason.
 */
import type { IncomingMessage } from 'node:http';
import { finished, PassThrough, type Duplex } from 'node:stream';
import type { FastifyReply } from 'fastify';

/** Twice the highest MAX_BODY_BYTES. The bound in time is CLIENT_TIMEOUT_MS, as for any request. */
export const MOST_DRAINED_BYTES = 2 ** 30;

const draining = new WeakSet<Duplex>();

/** Whether the request on this connection has had its answer, and is only being read to its end. */
export function isDraining(socket: Duplex): boolean {
  return draining.has(socket);
}

function isStillArriving({ headers, complete, destroyed }: IncomingMessage): boolean {
  const hasBody = Number(headers['content-length']) > 0 || headers['transfer-encoding'] !== undefined;
  return hasBody && !complete && !destroyed;
}

/** Sends `text` at once, and ends the response only when the rest of the request has been read and dropped. */
export function sendAndDrain(reply: FastifyReply, text: string): FastifyReply {
  const request = reply.request.raw;
  if (!isStillArriving(request)) return reply.send(text);
  const { socket } = request;
  const answer = new PassThrough();
  answer.write(text);
  draining.add(socket);
  let drained = 0;
  request.on('data', (chunk: Buffer) => {
    drained += chunk.length;
    if (drained > MOST_DRAINED_BYTES) socket.destroy();
  });
  finished(request, () => {
    draining.delete(socket);
    answer.end();
  });
  return reply.header('content-length', Buffer.byteLength(text)).send(answer);
}
