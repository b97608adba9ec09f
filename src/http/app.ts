import { existsSync } from 'node:fs';
import { Hono } from 'hono';
import { Failure } from '../common/failure.ts';
import { packagePath } from '../common/package-path.ts';
import { phrase } from '../messages/phrase.ts';
import type { Runtime } from '../runtime/runtime.ts';
import { compression } from './compression.ts';
import { type App, type AppContext, type AppEnv, identify } from './context.ts';
import { errorHandler } from './errors.ts';
import { expectedUserCheck } from './expected-user.ts';
import { corsHeaders, crossSiteCheck, hostCheck, securityHeaders, varyByLanguage } from './guards.ts';
import { addChoicesRoute } from './lizmap/choices.ts';
import { addDraftRoutes } from './lizmap/draft-routes.ts';
import { addExportRoutes } from './lizmap/export-routes.ts';
import { addOfferRoute, addScriptRoute } from './lizmap/page-routes.ts';
import { addActionRoutes } from './lizmap/routes.ts';
import { addLoginRoutes } from './login.ts';
import { sendFile } from './map/files.ts';
import { addMapRoutes } from './map/routes.ts';
import { observe } from './observe.ts';
import { addJobRoutes } from './ogc/job-routes.ts';
import { addOgcRoutes } from './ogc/routes.ts';
import { addWpsRoutes } from './wps/routes.ts';
import { addStatusRoutes } from './wps/status-routes.ts';

function notFound(): never {
  throw new Failure('not_found', phrase('http.notFound'));
}

function asset(c: AppContext): Response {
  const path = packagePath(`dist/web/${c.req.param('name')}`);
  return existsSync(path) ? sendFile(c, path) : notFound();
}

export async function createApp(runtime: Runtime): Promise<App> {
  const { server } = runtime.settings;
  const { policy } = runtime.access;
  const { middleware, metrics } = observe(runtime);
  const root = new Hono<AppEnv>({ strict: false });
  root.onError(errorHandler(runtime)).notFound(notFound);
  root.use(middleware, securityHeaders(server), hostCheck(server));
  if (server.cors_origins.length > 0) root.use(corsHeaders(server));
  root.use(crossSiteCheck(server), compression());

  const app = root.basePath(policy.prefix || '/');
  // These say nothing of anybody, and must answer without the database.
  for (const owner of policy.prefix ? [root, app] : [root]) owner.get('/health', (c) => c.json({ status: 'ok' }));
  app.get('/assets/:name{[\\w-]+\\.(?:js|css|svg)}', asset);
  addScriptRoute(app);

  app.use('*', varyByLanguage(server), identify(runtime), expectedUserCheck());
  await policy.setup(root);
  app.get('/metrics', metrics);
  addLoginRoutes(app, runtime);
  addActionRoutes(app, runtime);
  addChoicesRoute(app, runtime);
  addDraftRoutes(app, runtime);
  addOfferRoute(app, runtime);
  addExportRoutes(app, runtime);
  addMapRoutes(app, runtime);
  addOgcRoutes(app, runtime);
  addJobRoutes(app, runtime);
  addWpsRoutes(app, runtime);
  addStatusRoutes(app, runtime);
  return root;
}
