/** The pages are an app of their own, built when a browser first asks: most instances only ever answer programs. */
import type { FastifyInstance } from 'fastify';

const PATHS = ['/', '/index.html', '/assets/*', '/docs', '/docs/*', '/openapi.json'];

export function registerPages(app: FastifyInstance): void {
  let pages: Promise<FastifyInstance> | undefined;
  for (const path of PATHS) {
    app.get(path, async (request, reply) => {
      pages ??= import('./pages.ts').then(({ buildPages }) => buildPages(app.log));
      const built = await pages;
      for (const [name, value] of Object.entries(reply.getHeaders())) reply.raw.setHeader(name, value ?? '');
      built.routing(request.raw, reply.hijack().raw);
    });
  }
}
