import type { ErrorHandler } from 'hono';
import { HTTPException } from 'hono/http-exception';
import { asFailure } from '../common/failure.ts';
import { databaseFailure } from '../database/sessions.ts';
import type { Runtime } from '../runtime/runtime.ts';
import type { AppEnv } from './context.ts';
import { failureAsHtml, showsHtml } from './lizmap/html-client.ts';
import { readerOf } from './reader.ts';

export function errorHandler(runtime: Runtime): ErrorHandler<AppEnv> {
  const { access, log } = runtime;
  return (error, c) => {
    // Only an operator's own middleware throws these.
    if (error instanceof HTTPException) return error.getResponse();
    const failure = asFailure(databaseFailure(error));
    const { caller, requestId, renderFailure } = c.var;
    if (failure.status >= 500)
      log.error({ request_id: requestId, code: failure.code, err: failure.cause }, failure.message);
    if (failure.status === 503 || failure.status === 429) c.header('Retry-After', '5');
    // A browser would answer a Basic challenge with a dialog of its own.
    if (failure.status === 401)
      c.header('WWW-Authenticate', `${c.req.header('sec-fetch-site') ? 'Bearer' : 'Basic'} realm="qgs-actions"`);
    const body = failure.toBody({ withCause: !!caller && access.isAdministrator(caller), reader: readerOf(c) });
    if (renderFailure) return renderFailure(failure, body.cause ? `${body.detail} (${body.cause})` : body.detail);
    const shown = showsHtml(runtime, c) ? failureAsHtml(body) : body;
    return c.json({ errors: { ...shown, request_id: requestId } }, failure.status);
  };
}
