/** What a browser gets: the workbench, Swagger UI and the OpenAPI document. */
import { fileURLToPath } from 'node:url';
import helmet from '@fastify/helmet';
import fastifyStatic from '@fastify/static';
import swagger, { type StaticDocumentSpec } from '@fastify/swagger';
import swaggerUi from '@fastify/swagger-ui';
import Fastify, { LogController, type FastifyBaseLogger, type FastifyInstance } from 'fastify';
import { PACKAGE_ROOT } from '../../package-info.ts';
import { onError, onNotFound } from '../connections/refusals.ts';
import { buildDocument } from './openapi.ts';

export async function buildPages(loggerInstance: FastifyBaseLogger): Promise<FastifyInstance> {
  const app = Fastify({ loggerInstance, logController: new LogController({ disableRequestLogging: true }) });
  app.setErrorHandler(onError).setNotFoundHandler(onNotFound);
  await app.register(helmet, {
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
  await app.ready();
  return app;
}
