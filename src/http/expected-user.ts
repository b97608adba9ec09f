import type { MiddlewareHandler } from 'hono';
import { Failure } from '../common/failure.ts';
import { phrase } from '../messages/phrase.ts';
import type { AppEnv } from './context.ts';

/**
 * A page names the user that it shows, URL-encoded. Once their session has ended, its requests are refused:
 * they would else be those of a visitor, who sees other rows and writes under another name.
 */
export function expectedUserCheck(): MiddlewareHandler<AppEnv> {
  return (c, next) => {
    const expected = c.req.header('x-qgs-actions-user');
    if (expected === undefined || expected === encodeURIComponent(c.var.caller.identity.login)) return next();
    throw new Failure('unauthenticated', phrase('site.notYourSession'));
  };
}
