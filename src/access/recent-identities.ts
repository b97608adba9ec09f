import type { Authenticator, Credentials } from './authenticator.ts';
import type { Identity } from './identity.ts';
import { digest } from './secrets.ts';

/** How long before a job starts its sender may last have been seen. */
const UPLOAD_ALLOWANCE_MS = 60_000;

/**
 * A running job may hold the embedded database's one session, and with it the accounts. So that its owner can still
 * follow and dismiss it, the credentials that were good when it was sent are remembered.
 */
export class RecentIdentities {
  readonly #authenticator: Authenticator;
  readonly #blockedSince: () => number | undefined;
  readonly #lastSeen = new Map<string, { identity: Identity; at: number }>();

  /** `blockedSince` says since when a job holds the accounts, if one does. */
  constructor(authenticator: Authenticator, blockedSince: () => number | undefined) {
    this.#authenticator = authenticator;
    this.#blockedSince = blockedSince;
  }

  /** Only a request about one job is answered from memory. */
  async identify(credentials: Credentials, { isAboutJob }: { isAboutJob: boolean }): Promise<Identity> {
    const shown = credentials.headers.authorization ?? credentials.session;
    if (!shown) return this.#authenticator.identify(credentials);

    const key = digest(shown);
    const known = this.#lastSeen.get(key);
    const blockedSince = this.#blockedSince() ?? Infinity;
    if (isAboutJob && known && known.at > blockedSince - UPLOAD_ALLOWANCE_MS) return known.identity;

    const identity = await this.#authenticator.identify(credentials);
    if (identity.local) this.#lastSeen.set(key, { identity, at: Date.now() });
    else this.#lastSeen.delete(key);
    return identity;
  }
}
