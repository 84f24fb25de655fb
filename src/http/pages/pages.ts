/** What a browser gets: the workbench, Swagger UI and the OpenAPI document. */
import { fileURLToPath } from 'node:url';
import fastifyStatic from '@fastify/static';
import swagger, { type StaticDocumentSpec } from '@fastify/swagger';
import swaggerUi from '@fastify/swagger-ui';
import type { FastifyInstance } from 'fastify';
import { PACKAGE_ROOT } from '../../package-info.ts';
import { buildDocument } from './openapi.ts';
import { securePages } from '../connections/security-headers.ts';

export async function registerPages(app: FastifyInstance): Promise<void> {
  await securePages(app);
  const document = buildDocument();
  await app.register(swagger, {
    mode: 'static',
    specification: { document } as unknown as StaticDocumentSpec,
  });
  await app.register(swaggerUi, {
    routePrefix: '/docs',
    theme: {
      title: 'Correlation Stress API',
      css: [{ filename: 'theme.css', content: '.swagger-ui .topbar { display: none }' }],
    },
    uiConfig: { defaultModelsExpandDepth: 0, deepLinking: true },
  });
  app.get('/openapi.json', () => document);
  await app.register(fastifyStatic, {
    root: fileURLToPath(new URL('dist/workbench', PACKAGE_ROOT)),
    wildcard: false,
    decorateReply: false,
  });
}
