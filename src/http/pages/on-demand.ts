/** The pages are an app of their own, built when a browser first asks: most instances only ever answer programs. */
import { readdirSync } from 'node:fs';
import type { FastifyInstance } from 'fastify';
import { WORKBENCH_FOLDER } from '../../package-info.ts';

export function registerPages(app: FastifyInstance): void {
  let pages: Promise<FastifyInstance> | undefined;
  const workbench = readdirSync(WORKBENCH_FOLDER, { withFileTypes: true }).map((entry) =>
    entry.isDirectory() ? `/${entry.name}/*` : `/${entry.name}`,
  );
  for (const path of ['/', ...workbench, '/docs', '/docs/*', '/openapi.json']) {
    app.get(path, async (request, reply) => {
      pages ??= import('./pages.ts').then(({ buildPages }) => buildPages(app.log));
      const built = await pages;
      for (const [name, value] of Object.entries(reply.getHeaders())) reply.raw.setHeader(name, value ?? '');
      built.routing(request.raw, reply.hijack().raw);
    });
  }
}
