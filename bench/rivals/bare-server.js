// The least that Fastify can do with our requests and answers: no checks, no log, no mathematics.
import Fastify from 'fastify';

const app = Fastify({ bodyLimit: 2 ** 28, onProtoPoisoning: 'ignore', onConstructorPoisoning: 'ignore' });
let answer;
let text;

app.post('/answer', ({ body }) => {
  [answer, text] = [body, JSON.stringify(body)];
  return {};
});
app.post('/parsed', () => answer);
app.post('/stored', (_request, reply) => reply.type('application/json').send(text));

console.log(
  `The bare server is at ${await app.listen({ host: '127.0.0.1', port: Number(process.env.PORT) })}`,
);
