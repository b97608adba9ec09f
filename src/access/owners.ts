// Whose a job, an import or a file of rejected rows is. The same login from two sources is two people.
import type { Identity } from './identity.ts';

/**
 * What the column `login_source` holds. `external` is OIDC or a proxy. `unknown` may be any source: such a login comes
 * from the command line, or was stored before sources were.
 */
export type LoginSource = 'local' | 'oidc' | 'proxy' | 'lizmap' | 'external' | 'unknown';

export interface Owner {
  login: string;
  login_source: LoginSource;
}

/** What to store beside the things that this user makes. */
export function ownerOf({ login, local, source }: Identity): Owner {
  return { login, login_source: local ? 'local' : (source ?? 'unknown') };
}

/** The stored sources that stand for this user beyond doubt. `Access.owns` also decides on `unknown`. */
export function ownSources(identity: Identity): LoginSource[] {
  const { login_source } = ownerOf(identity);
  return identity.source ? [login_source, 'external'] : [login_source];
}
