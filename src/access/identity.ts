import { Failure } from '../common/failure.ts';
import { phrase } from '../messages/phrase.ts';
import type { LizmapStanding } from './lizmap-users.ts';

export interface Identity {
  login: string;
  groups: string[];
  /** False for a visitor who has not logged in, whose login is `anonymous`. */
  authenticated: boolean;
  /** It is a local account, whose groups can be looked up again. */
  local?: boolean;
  /** Who vouches for a user that is not a local account. */
  source?: 'oidc' | 'proxy' | 'lizmap';
}

/** What a policy knows of a request. Plain and without credentials, so that a worker can ask again. */
export interface PolicyRequest {
  identity: Identity;
  /** Names are in lower case. */
  headers: Record<string, string>;
  /** Also holds the parameters of the policy's prefix. */
  query: Record<string, string>;
}

export interface Caller extends PolicyRequest {
  /** The command line, which has every right. */
  isOperator?: boolean;
  /** What links start with, without a final slash. */
  baseUrl?: string;
  /** Only with `[lizmap]`. */
  lizmap?: LizmapStanding;
}

export const ANONYMOUS: Identity = { login: 'anonymous', groups: [], authenticated: false };

export function operator(login = 'operator'): Caller {
  return { identity: { login, groups: [], authenticated: true }, headers: {}, query: {}, isOperator: true };
}

/** Any text that can be stored and shown. A call to an editor's function asks for more. */
export function isLogin(text: string): boolean {
  return /^[^\p{Cc}\p{Cs}]{1,255}$/u.test(text) && text.trim() !== '';
}

export function checkLogin(login: string): void {
  if (!isLogin(login)) throw new Failure('invalid_login', phrase('access.invalidLogin'));
}
