import { Failure } from '../common/failure.ts';
import type { QueryResult, SqlValue } from '../database/database.ts';
import type { Databases } from '../database/databases.ts';
import { phrase } from '../messages/phrase.ts';
import { ANONYMOUS, checkLogin, type Identity } from './identity.ts';
import { digest, hashPassword, randomSecret } from './secrets.ts';

export type TokenKind = 'session' | 'api' | 'link';

export interface Account {
  login: string;
  groups: string[];
  /** The ids of its API tokens. */
  tokens: string[];
}

const SHORTEST_PASSWORD = 8;

/** Local accounts and their tokens, in the default database. */
export class Accounts {
  readonly #databases: Databases;

  constructor(databases: Databases) {
    this.#databases = databases;
  }

  /** With `replace`, an existing account gets the new password and groups, and loses its sessions and tokens. */
  async add(login: string, groups: string[], password: string, { replace = false } = {}): Promise<void> {
    checkLogin(login);
    if (login === ANONYMOUS.login) throw new Failure('invalid_login', phrase('access.reservedLogin', { login }));
    if (password.length < SHORTEST_PASSWORD) {
      throw new Failure('invalid_request', phrase('access.shortPassword', { count: SHORTEST_PASSWORD }));
    }
    const { rowCount } = await this.#query(
      `WITH ended AS (DELETE FROM qgs_actions.tokens WHERE login = $1 AND $4)
       INSERT INTO qgs_actions.users (login, groups, password_hash) VALUES ($1, $2, $3)
       ON CONFLICT (login) DO UPDATE SET groups = $2, password_hash = $3 WHERE $4`,
      [login, groups, await hashPassword(password), replace],
    );
    if (rowCount === 0) throw new Failure('conflict', phrase('access.accountExists', { login }));
  }

  async list(): Promise<Account[]> {
    const { rows } = await this.#query<Account>(
      `SELECT login, groups,
         ARRAY(SELECT id FROM qgs_actions.tokens t WHERE t.login = u.login AND kind = 'api' ORDER BY created_at) AS tokens
       FROM qgs_actions.users u ORDER BY login`,
    );
    return rows;
  }

  async find(login: string): Promise<{ identity: Identity; passwordHash: string } | undefined> {
    const { rows } = await this.#query<{ groups: string[]; password_hash: string }>(
      'SELECT groups, password_hash FROM qgs_actions.users WHERE login = $1',
      [login],
    );
    const [row] = rows;
    if (!row) return undefined;
    const identity = { login, groups: row.groups, authenticated: true, local: true };
    return { identity, passwordHash: row.password_hash };
  }

  async remove(login: string): Promise<void> {
    const { rowCount } = await this.#query('DELETE FROM qgs_actions.users WHERE login = $1', [login]);
    if (rowCount === 0) throw unknownAccount(login);
  }

  async issueToken(login: string, kind: TokenKind, lifeSeconds?: number): Promise<{ id: string; secret: string }> {
    const secret = `qgsa_${randomSecret()}`;
    const id = digest(secret).slice(0, 12);
    const { rowCount } = await this.#query(
      `WITH expired AS (DELETE FROM qgs_actions.tokens WHERE expires_at < now())
       INSERT INTO qgs_actions.tokens (id, secret_hash, kind, login, expires_at)
       SELECT $1, $2, $3, login, now() + make_interval(secs => $5) FROM qgs_actions.users WHERE login = $4`,
      [id, digest(secret), kind, login, lifeSeconds ?? null],
    );
    if (rowCount === 0) throw unknownAccount(login);
    return { id, secret };
  }

  async identityOf(secret: string, kind: TokenKind): Promise<Identity | undefined> {
    const { rows } = await this.#query<Identity>(
      `SELECT login, groups, true AS authenticated, true AS local
       FROM qgs_actions.tokens JOIN qgs_actions.users USING (login)
       WHERE secret_hash = $1 AND kind = $2 AND (expires_at > now() OR expires_at IS NULL)`,
      [digest(secret), kind],
    );
    return rows[0];
  }

  async endSession(secret: string): Promise<void> {
    await this.#query("DELETE FROM qgs_actions.tokens WHERE secret_hash = $1 AND kind = 'session'", [digest(secret)]);
  }

  /** One API token by its id, or all of them. Gives how many there were. */
  async revokeTokens(login: string, id?: string): Promise<number> {
    const { rowCount } = await this.#query(
      "DELETE FROM qgs_actions.tokens WHERE login = $1 AND kind = 'api' AND id = coalesce($2, id)",
      [login, id ?? null],
    );
    return rowCount;
  }

  async #query<Row>(sql: string, values: SqlValue[] = []): Promise<QueryResult<Row>> {
    await this.#databases.ensureInstalled(this.#databases.default);
    return this.#databases.default.query<Row>(sql, values, { prepare: true });
  }
}

function unknownAccount(login: string): Failure {
  return new Failure('not_found', phrase('access.unknownAccount', { login }));
}
