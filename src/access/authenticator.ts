import { BlockList, isIP, isIPv6 } from 'node:net';
import { Cache } from '../common/cache.ts';
import { Failure } from '../common/failure.ts';
import { commaList } from '../common/text.ts';
import { phrase } from '../messages/phrase.ts';
import type { Settings } from '../settings/schema.ts';
import type { Accounts } from './accounts.ts';
import { ANONYMOUS, checkLogin, type Identity, isLogin } from './identity.ts';
import type { OidcVerifier } from './oidc.ts';
import { digest, randomSecret, verifyPassword } from './secrets.ts';
import { Throttle } from './throttle.ts';

export interface Credentials {
  /** Names are in lower case. */
  headers: Record<string, string>;
  session?: string;
  /** The address that the connection comes from. */
  peer?: string;
}

const VERIFIED_MS = 5 * 60_000;

const family = (address: string): 'ipv4' | 'ipv6' => (isIPv6(address) ? 'ipv6' : 'ipv4');
const wrongPassword = (): Failure => new Failure('invalid_credentials', phrase('access.wrongPassword'));

/** Says who is asking. Wrong credentials are refused, never taken for an anonymous visit. */
export class Authenticator {
  readonly #accounts: Accounts;
  readonly #proxies = new BlockList();
  readonly #verifyOidc?: OidcVerifier;
  /** HTTP Basic sends the password with every request, and scrypt is slow on purpose. */
  readonly #verified = new Cache<string, void>(VERIFIED_MS);
  readonly #pepper = randomSecret();
  /** One guesser is stopped early, without locking the account's owner out. */
  readonly #throttles = { pair: new Throttle(5), address: new Throttle(50), login: new Throttle(100) };

  constructor(settings: Settings['access'], accounts: Accounts, verifyOidc?: OidcVerifier) {
    this.#accounts = accounts;
    this.#verifyOidc = verifyOidc;
    for (const [address = '', bits] of settings.trusted_proxies.map((range) => range.split('/'))) {
      this.#proxies.addSubnet(address, Number(bits ?? (isIPv6(address) ? 128 : 32)), family(address));
    }
  }

  isTrustedProxy(peer: string | undefined): boolean {
    return !!peer && isIP(peer) !== 0 && this.#proxies.check(peer, family(peer));
  }

  async identify(credentials: Credentials): Promise<Identity> {
    const { headers, session, peer } = credentials;
    const proxied = headers['x-lizmap-user'];
    if (proxied && this.isTrustedProxy(peer)) {
      const text = (header = ''): string => Buffer.from(header, 'latin1').toString();
      return checked({
        login: text(proxied),
        groups: commaList(text(headers['x-lizmap-user-groups'])),
        authenticated: true,
        source: 'proxy',
      });
    }
    if (headers.authorization) return this.#fromHeader(headers.authorization, credentials);
    // A session that has ended leaves a visitor, who can log in again.
    return (session && (await this.#accounts.identityOf(session, 'session'))) || ANONYMOUS;
  }

  async checkPassword(login: string, password: string, { headers, peer = '' }: Credentials): Promise<Identity> {
    if (!isLogin(login)) throw wrongPassword();
    const forwardedFor = this.isTrustedProxy(peer) ? commaList(headers['x-forwarded-for'] ?? '') : [];
    const address = forwardedFor.at(-1) ?? peer;
    const account = await this.#accounts.find(login);
    const counters: [Throttle, string][] = [
      [this.#throttles.pair, `${address} ${login}`],
      [this.#throttles.address, address],
      [this.#throttles.login, login],
    ];
    await this.#verified.get(
      digest(JSON.stringify([this.#pepper, address, login, account?.passwordHash, password])),
      async () => {
        for (const [throttle, key] of counters) throttle.check(key);
        for (const [throttle, key] of counters) throttle.count(key);
        if (!(await verifyPassword(password, account?.passwordHash))) throw wrongPassword();
        for (const [throttle, key] of counters) throttle.forgive(key);
      },
    );
    return account?.identity as Identity;
  }

  async #fromHeader(authorization: string, credentials: Credentials): Promise<Identity> {
    const [, scheme = '', value = ''] = /^(\w+) +(\S+)$/.exec(authorization) ?? [];
    if (/^basic$/i.test(scheme)) {
      const [login = '', ...rest] = Buffer.from(value, 'base64').toString().split(':');
      return this.checkPassword(login, rest.join(':'), credentials);
    }
    if (!/^bearer$/i.test(scheme)) throw new Failure('invalid_credentials', phrase('access.unknownScheme'));
    if (this.#verifyOidc && value.includes('.')) return checked(await this.#verifyOidc(value));
    const identity = await this.#accounts.identityOf(value, 'api');
    if (identity) return identity;
    throw new Failure('invalid_credentials', phrase('access.unknownToken'));
  }
}

function checked(identity: Identity): Identity {
  checkLogin(identity.login);
  return identity.login === ANONYMOUS.login ? ANONYMOUS : identity;
}
