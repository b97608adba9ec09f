import { readFileSync } from 'node:fs';
import { createLocalJWKSet, createRemoteJWKSet, errors, type JWTPayload, type JWTVerifyGetKey, jwtVerify } from 'jose';
import { Failure, messageOf } from '../common/failure.ts';
import { valueAt } from '../common/json.ts';
import { phrase } from '../messages/phrase.ts';
import type { Settings } from '../settings/schema.ts';
import type { Identity } from './identity.ts';

type OidcSettings = NonNullable<Settings['access']['oidc']>;
export type OidcVerifier = (token: string) => Promise<Identity>;

/** How far the provider's clock may be from ours. */
const CLOCK_SKEW_SECONDS = 30;

/** A provider that is down says nothing against the token, and its operator must hear of it. */
function remoteKeySet(url: string): JWTVerifyGetKey {
  const keys = createRemoteJWKSet(new URL(url));
  const tokenErrors = [errors.JWKSNoMatchingKey, errors.JWKSMultipleMatchingKeys, errors.JOSENotSupported];
  return (header, token) =>
    keys(header, token).catch((cause: unknown) => {
      if (tokenErrors.some((kind) => cause instanceof kind)) throw cause;
      throw new Failure('overloaded', phrase('access.keysUnavailable'), { cause });
    });
}

function keySet({ jwks_url, jwks_file }: OidcSettings): JWTVerifyGetKey {
  if (jwks_url) return remoteKeySet(jwks_url);
  try {
    return createLocalJWKSet(JSON.parse(readFileSync(jwks_file as string, 'utf8')));
  } catch (error) {
    throw new Failure('invalid_settings', phrase('settings.invalidKeyFile', { reason: messageOf(error) }));
  }
}

/** A claim's name may be a path, such as `realm_access.roles`. */
function claim(payload: JWTPayload, name: string): unknown {
  return payload[name] ?? valueAt(payload, name.split('.'));
}

export function oidcVerifier(settings: OidcSettings): OidcVerifier {
  const keys = keySet(settings);
  const { issuer, audience } = settings;
  const demands = { issuer, audience, requiredClaims: ['exp'], clockTolerance: CLOCK_SKEW_SECONDS };
  return async (token) => {
    const { payload } = await jwtVerify(token, keys, demands).catch((error: unknown) => {
      if (error instanceof Failure) throw error;
      throw new Failure('invalid_credentials', phrase('access.invalidToken'), { cause: error });
    });
    const login = claim(payload, settings.login_claim) ?? payload.sub;
    if (typeof login !== 'string') throw new Failure('invalid_credentials', phrase('access.tokenWithoutUser'));
    const groups = [claim(payload, settings.groups_claim) ?? []].flat().filter((group) => typeof group === 'string');
    return { login, groups, authenticated: true, source: 'oidc' };
  };
}
