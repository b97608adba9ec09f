import type { HttpBindings } from '@hono/node-server';
import type { Context, Hono, MiddlewareHandler } from 'hono';
import { getCookie } from 'hono/cookie';
import type { Credentials } from '../access/authenticator.ts';
import { ANONYMOUS, type Caller, type Identity } from '../access/identity.ts';
import { Failure } from '../common/failure.ts';
import { withSignals } from '../common/signals.ts';
import { phrase } from '../messages/phrase.ts';
import type { ProjectName } from '../projects/catalog.ts';
import type { Runtime } from '../runtime/runtime.ts';

export interface AppEnv {
  Bindings: Partial<HttpBindings>;
  Variables: {
    caller: Caller;
    requestId: string;
    /** How the route's protocol shows a failure. Default: Lizmap's `errors` object. */
    renderFailure?: (failure: Failure, detail: string) => Response | Promise<Response>;
  };
}

export type App = Hono<AppEnv>;
export type AppContext = Context<AppEnv>;

export const SESSION_COOKIE = 'qgs_actions_session';

/** These never reach a policy or a job's record. A proxy's word on the user is in the identity, if it is believed. */
const WITHHELD_HEADERS =
  /^(authorization|proxy-authorization|(set-)?cookie|x-job-realm|x-lizmap-user(-groups)?|referer)$/;
const WITHHELD_PARAMETERS = /^(token|secret)$/i;

const JOB_PATH = /\/(jobs|status|drafts)\/[\da-f-]{36}/;

function without(record: Record<string, string>, names: RegExp): Record<string, string> {
  const kept: Record<string, string> = {};
  for (const name in record) if (!names.test(name)) kept[name] = record[name] as string;
  return kept;
}

/** Node's own request and response are used where they exist: the Fetch API's `Headers` cost a tenth of a click. */
export function setDefaultHeader(c: AppContext, name: string, value: string): void {
  if (c.env?.outgoing) c.env.outgoing.setHeader(name, value);
  else c.header(name, value);
}

export function credentialsOf(c: AppContext): Credentials {
  const headers = (c.env?.incoming?.headers as Record<string, string> | undefined) ?? c.req.header();
  return {
    headers,
    session: headers.cookie && getCookie(c, SESSION_COOKIE),
    peer: c.env?.incoming?.socket.remoteAddress,
  };
}

function baseUrlOf({ settings, authenticator }: Runtime, c: AppContext, { headers, peer }: Credentials): string {
  const forwarded = headers['x-forwarded-url'];
  const isBelieved = forwarded && /^https?:\/\/[^\s"<>]+$/.test(forwarded) && authenticator.isTrustedProxy(peer);
  const url = settings.server.public_url ?? (isBelieved ? forwarded : c.req.url.slice(0, c.req.url.indexOf('/', 8)));
  return url.replace(/\/+$/, '');
}

function identityOf(runtime: Runtime, c: AppContext, credentials: Credentials): Promise<Identity> {
  const { authenticator, recentIdentities } = runtime;
  if (!recentIdentities) return authenticator.identify(credentials);
  return recentIdentities.identify(credentials, { isAboutJob: JOB_PATH.test(c.req.path) });
}

export function identify(runtime: Runtime): MiddlewareHandler<AppEnv> {
  return async (c, next) => {
    const credentials = credentialsOf(c);
    const caller: Caller = {
      identity: ANONYMOUS,
      headers: without(credentials.headers, WITHHELD_HEADERS),
      query: Object.assign(without(c.req.query(), WITHHELD_PARAMETERS), c.req.param()),
      baseUrl: baseUrlOf(runtime, c, credentials),
    };
    c.set('caller', caller);
    const { lizmapUsers } = runtime.access;
    if (lizmapUsers) Object.assign(caller, await lizmapUsers.identify(credentials.headers, caller.query));
    else caller.identity = await identityOf(runtime, c, credentials);
    await next();
  };
}

/** Pages link by path, so that they work under whichever name the browser reached the server. */
export function pageCaller(c: AppContext): Caller {
  const { caller } = c.var;
  return { ...caller, baseUrl: new URL(caller.baseUrl as string).pathname.replace(/\/$/, '') };
}

export function projectNameOf(fields: Record<string, unknown>): ProjectName {
  const { repository, project } = fields;
  if (typeof repository === 'string' && typeof project === 'string' && repository && project)
    return { repository, project };
  throw new Failure('invalid_request', phrase('access.projectNotNamed'));
}

/** For long work, which is rolled back when its client leaves or the server stops. */
export function whileWanted<T>(runtime: Runtime, c: AppContext, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  return withSignals([c.req.raw.signal, runtime.stopping], work);
}

/** A `Content-Disposition` whose file name stays text. */
export function attachment(name: string): string {
  const encoded = encodeURIComponent(Buffer.from(name).toString()).replace(
    /['()*]/g,
    (sign) => `%${sign.charCodeAt(0).toString(16)}`,
  );
  return `attachment; filename="${name.replace(/[^\w.-]/g, '_')}"; filename*=UTF-8''${encoded}`;
}
