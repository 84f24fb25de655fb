import { once } from 'node:events';
import { connect } from 'node:net';

/** A bare connection, for what fetch will not do. `closed` gives all that was received. */
export function openSocket(server) {
  const socket = connect(Number(new URL(server.url).port), '127.0.0.1');
  let received = '';
  socket.on('data', (chunk) => (received += chunk)).on('error', () => {});
  const closed = new Promise((resolve) => socket.on('close', () => resolve(received)));
  const write = (bytes) =>
    new Promise((resolve, reject) => socket.write(bytes, (error) => (error ? reject(error) : resolve())));
  return { socket, write, closed, received: () => received };
}

export function head(path, headers) {
  const lines = Object.entries({ host: 'localhost', ...headers }).map(([name, value]) => `${name}: ${value}`);
  return [`POST ${path} HTTP/1.1`, ...lines, '', ''].join('\r\n');
}

/** As Python's urllib does it: `Connection: close`, and nothing is read before the whole body is out. */
export async function sendThenRead(server, path, body, headers) {
  const { socket, write, closed } = openSocket(server);
  await once(socket.pause(), 'connect');
  await write(head(path, { connection: 'close', 'content-length': body.length, ...headers }));
  await write(body);
  socket.resume();
  return JSON.parse((await closed).split('\r\n\r\n')[1]);
}
