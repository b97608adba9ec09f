import { randomUUID } from 'node:crypto';
import type { Handler, MiddlewareHandler } from 'hono';
import { routePath } from 'hono/route';
import { collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';
import { denial } from '../access/access.ts';
import type { Runtime } from '../runtime/runtime.ts';
import { type AppEnv, setDefaultHeader } from './context.ts';

/** A log line and a measurement for each request, and the route that shows the measurements. */
export function observe({ log, databases, access }: Runtime): {
  middleware: MiddlewareHandler<AppEnv>;
  metrics: Handler<AppEnv>;
} {
  const registry = new Registry();
  const registers = [registry];
  collectDefaultMetrics({ register: registry });
  const durations = new Histogram({
    name: 'qgs_actions_http_request_duration_seconds',
    help: 'Requests, by route and status',
    labelNames: ['method', 'route', 'status'],
    buckets: [0.005, 0.025, 0.1, 0.5, 2, 10, 60, 600],
    registers,
  });
  new Gauge({
    name: 'qgs_actions_database_connections',
    help: 'Connections in use, and requests waiting for one',
    labelNames: ['database', 'state'],
    registers,
    collect() {
      this.reset();
      for (const database of databases.all()) {
        for (const [state, count] of Object.entries(database.usage()))
          this.inc({ database: database.label, state }, count);
      }
    },
  });

  return {
    async middleware(c, next) {
      const start = performance.now();
      const given = c.req.header('x-request-id');
      const requestId = given && /^[\w.-]{1,64}$/.test(given) ? given : randomUUID();
      c.set('requestId', requestId);
      setDefaultHeader(c, 'X-Request-ID', requestId);
      await next();
      const { method, path } = c.req;
      const { status } = c.res;
      const ms = performance.now() - start;
      durations.observe({ method, route: routePath(c), status }, ms / 1000);
      // The query is left out, since it may hold a secret.
      const line = {
        request_id: requestId,
        method,
        path,
        status,
        ms: Math.round(ms),
        login: c.get('caller')?.identity.login,
      };
      log[path.endsWith('/health') ? 'debug' : 'info'](line, 'request');
    },
    async metrics(c) {
      if (!access.isAdministrator(c.var.caller) || !(await access.mayUseService(c.var.caller, 'metrics'))) {
        throw denial(c.var.caller, 'read the metrics');
      }
      return c.text(await registry.metrics(), 200, { 'Content-Type': registry.contentType });
    },
  };
}
