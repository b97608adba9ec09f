import { deleteCookie, getCookie, setCookie } from 'hono/cookie';
import { Failure } from '../common/failure.ts';
import { phrase } from '../messages/phrase.ts';
import type { Runtime } from '../runtime/runtime.ts';
import { readFields } from './body.ts';
import { type App, type AppContext, credentialsOf, SESSION_COOKIE } from './context.ts';
import { asPage, loginPage, pageLink } from './page.ts';

export function addLoginRoutes(app: App, runtime: Runtime): void {
  const { accounts, authenticator, settings } = runtime;

  /** Only a path of this site, so that a login link cannot lead elsewhere. */
  async function destination(c: AppContext, next: unknown): Promise<string> {
    const isOwnPath = typeof next === 'string' && /^\/(?![/\\])[!-~]*$/.test(next);
    return isOwnPath ? next : pageLink(runtime, c, '/index.php/view/');
  }

  async function startSession(c: AppContext, login: string, next: unknown): Promise<Response> {
    const maxAge = settings.access.session_seconds;
    const { secret } = await accounts.issueToken(login, 'session', maxAge);
    const secure = c.var.caller.baseUrl?.startsWith('https:');
    setCookie(c, SESSION_COOKIE, secret, { httpOnly: true, sameSite: 'Lax', path: '/', secure, maxAge });
    return c.redirect(await destination(c, next), 303);
  }

  app.get('/login', asPage(runtime), async (c) => {
    const { token, next } = c.req.query();
    if (runtime.lizmap) return c.html(await loginPage(runtime, c, ''));
    const identity = token && (await accounts.identityOf(token, 'link'));
    if (identity) return startSession(c, identity.login, next);
    const problem = token && phrase('site.linkExpired');
    return c.html(await loginPage(runtime, c, await destination(c, next), problem), token ? 401 : 200);
  });

  app.post('/login', async (c) => {
    const refuseFile = (): Promise<void> =>
      Promise.reject(new Failure('invalid_request', phrase('site.loginTakesNoFile')));
    const { fields } = await readFields(c, { ...settings.limits, request_bytes: 2 ** 16 }, refuseFile);
    c.set('renderFailure', async (failure) =>
      c.html(await loginPage(runtime, c, await destination(c, fields.next), failure.detail), failure.status),
    );
    if (runtime.lizmap) throw new Failure('invalid_credentials', phrase('lizmap.onlyItsUsers'));
    const { login } = await authenticator.checkPassword(
      String(fields.login ?? ''),
      String(fields.password ?? ''),
      credentialsOf(c),
    );
    return startSession(c, login, fields.next);
  });

  app.post('/logout', async (c) => {
    const session = getCookie(c, SESSION_COOKIE);
    if (session) await accounts.endSession(session);
    deleteCookie(c, SESSION_COOKIE, { path: '/' });
    return c.redirect(await destination(c, undefined), 303);
  });
}
