/** Pages get Helmet's headers. Data needs only to be kept from being taken for a page, which costs far less. */
import type { FastifyInstance, FastifyReply } from 'fastify';

const POLICY = 'content-security-policy';
const DATA_POLICY = "default-src 'none'; frame-ancestors 'none'";

/** A report holds its own styles and pictures. It quotes a user's text, so it may run and fetch nothing. */
const REPORT_POLICY = `${DATA_POLICY}; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'`;

export function secureData(app: FastifyInstance): void {
  app.addHook('onSend', (_request, reply, _payload, done) => {
    void reply.header('x-content-type-options', 'nosniff');
    if (!reply.hasHeader(POLICY)) void reply.header(POLICY, DATA_POLICY);
    done();
  });
}

export function secureReport(reply: FastifyReply): void {
  void reply.header(POLICY, REPORT_POLICY);
}
