/** Pages get Helmet's headers. Data needs only to be kept from being taken for a page, which costs far less. */
import helmet from '@fastify/helmet';
import type { FastifyInstance } from 'fastify';

const DATA_HEADERS = {
  'x-content-type-options': 'nosniff',
  'content-security-policy': "default-src 'none'; frame-ancestors 'none'",
};

export function secureData(app: FastifyInstance): void {
  app.addHook('onSend', (_request, reply, _payload, done) => {
    if (!reply.raw.hasHeader('content-security-policy')) void reply.headers(DATA_HEADERS);
    done();
  });
}

export async function securePages(pages: FastifyInstance): Promise<void> {
  await pages.register(helmet, {
    // TLS is the proxy's job, and insisting on it here would break the pages over plain HTTP.
    hsts: false,
    contentSecurityPolicy: {
      directives: {
        upgradeInsecureRequests: null,
        fontSrc: ["'self'"],
        styleSrc: ["'self'", "'unsafe-inline'"],
      },
    },
  });
}
