import type { MiddlewareHandler } from 'hono';
import { exceptionDocument } from '../../jobs/documents.ts';
import type { AppEnv } from '../context.ts';
import { readerOf } from '../reader.ts';

/** Shows a route's failures as the standard's exception documents. */
export const asOgc: MiddlewareHandler<AppEnv> = (c, next) => {
  c.set('renderFailure', (failure, detail) => {
    const body = { ...failure.toBody({ withCause: false, reader: readerOf(c) }), detail };
    return c.json({ ...exceptionDocument(body, c.req.path), request_id: c.var.requestId }, failure.status);
  });
  return next();
};
