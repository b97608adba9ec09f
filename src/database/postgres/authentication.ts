// libpq's `require_auth` and `channel_binding`, which keep a false server from getting the password or our trust.
import type pg from 'pg';
import { Failure } from '../../common/failure.ts';
import { phrase } from '../../messages/phrase.ts';
import { wrongValue } from './keywords.ts';
import type { Parameters } from './parameters.ts';

const METHODS = ['password', 'md5', 'scram-sha-256', 'gss', 'sspi', 'oauth', 'none'];
const BOUND_SCRAM = 'SCRAM-SHA-256-PLUS';

/** The server's requests for a password, by pg's names for them. */
const REQUESTS: Record<string, string> = {
  authenticationCleartextPassword: 'password',
  authenticationMD5Password: 'md5',
  authenticationSASL: 'scram-sha-256',
};

export interface Demands {
  methods: string[];
  needsBinding: boolean;
}

function allowedMethods(requireAuth: string | undefined): string[] {
  if (!requireAuth) return METHODS;
  const items = requireAuth.split(',');
  const named = items.map((item) => item.replace(/^!/, ''));
  const unknown = named.find((method) => !METHODS.includes(method));
  if (unknown !== undefined) throw wrongValue('require_auth', unknown, METHODS);
  const negated = items.filter((item) => item.startsWith('!')).length;
  if (negated === 0) return named;
  if (negated < items.length) throw new Failure('invalid_settings', phrase('connection.mixedMethods'));
  return METHODS.filter((method) => !named.includes(method));
}

export function demandsOf({ require_auth, channel_binding }: Parameters): Demands {
  return { methods: allowedMethods(require_auth), needsBinding: channel_binding === 'require' };
}

function objectionTo({ methods, needsBinding }: Demands, method: string, isBound: boolean): string | undefined {
  if (!methods.includes(method)) return `The server's authentication is "${method}", which require_auth does not allow`;
  if (needsBinding && !isBound) return 'channel_binding=require needs SCRAM over TLS, which the server does not use';
  return undefined;
}

/** Ends the connection, before any password is sent, when the server does not authenticate as demanded. */
export function enforceDemands(client: pg.Client, demands: Demands): void {
  const { connection } = client;
  let stage: 'unasked' | 'scram' | 'done' = 'unasked';

  function refuseFor(objection: string | undefined): void {
    if (!objection) return;
    connection.stream.destroy();
    connection.emit('error', new Error(objection));
  }

  // These listeners come before pg's own, which it adds on connecting.
  for (const [request, method] of Object.entries(REQUESTS)) {
    connection.on(request, ({ mechanisms = [] }: { mechanisms?: string[] }) => {
      stage = method === 'scram-sha-256' ? 'scram' : 'done';
      refuseFor(objectionTo(demands, method, !!client.ssl && mechanisms.includes(BOUND_SCRAM)));
    });
  }
  // pg ends the connection itself if the server's proof in this message is wrong.
  connection.on('authenticationSASLFinal', () => {
    if (stage === 'scram') stage = 'done';
  });
  connection.once('readyForQuery', () => {
    if (stage === 'unasked') refuseFor(objectionTo(demands, 'none', false));
    if (stage === 'scram') refuseFor('The server did not prove that it knows the password');
  });
}
