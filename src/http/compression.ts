import type { MiddlewareHandler } from 'hono';
import { compress } from 'hono/compress';
import type { AppEnv } from './context.ts';

/**
 * The page's files, and the routes that give features and reports.
 * The routes of jobs are left out: their links may hold a secret, which the size of a compressed answer can betray.
 */
const COMPRESSED_PATHS = /\/(assets|index\.php\/(view|action))\//;

export function compression(): MiddlewareHandler<AppEnv> {
  const compressAnswer = compress({ encoding: 'gzip' });
  return (c, next) => {
    // Looking into an answer costs a click a tenth of its time, so that is done only for a client that asks.
    if (!COMPRESSED_PATHS.test(c.req.path) || !c.req.header('accept-encoding')) return next();
    // The middleware adds to the answer's own `Vary`, which would replace the default one.
    c.header('Vary', 'Accept-Language', { append: true });
    return compressAnswer(c, next);
  };
}
