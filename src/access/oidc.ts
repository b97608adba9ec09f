import { readFileSync } from 'node:fs';
import { createLocalJWKSet, createRemoteJWKSet, errors, type JWTPayload, type JWTVerifyGetKey, jwtVerify } from 'jose';
import { Failure, messageOf } from '../common/failure.ts';
import { valueAt } from '../common/json.ts';
import type { Settings } from '../settings/schema.ts';
import type { Identity } from './identity.ts';

type OidcSettings = NonNullable<Settings['access']['oidc']>;

/** A provider that is down says nothing against the token, and its operator must hear of it. */
function remoteKeySet(url: string): JWTVerifyGetKey {
  const keys = createRemoteJWKSet(new URL(url));
  const tokenFaults = [errors.JWKSNoMatchingKey, errors.JWKSMultipleMatchingKeys, errors.JOSENotSupported];
  return (header, token) =>
    keys(header, token).catch((cause: unknown) => {
      if (tokenFaults.some((fault) => cause instanceof fault)) throw cause;
      throw new Failure('overloaded', "The login service's keys cannot be fetched. Try again in a moment.", { cause });
    });
}

function keySet({ jwks_url, jwks_file }: OidcSettings): JWTVerifyGetKey {
  if (jwks_url) return remoteKeySet(jwks_url);
  try {
    return createLocalJWKSet(JSON.parse(readFileSync(jwks_file as string, 'utf8')));
  } catch (error) {
    throw new Failure('invalid_settings', `[access.oidc] jwks_file is not a key set: ${messageOf(error)}`);
  }
}

/** A claim's name may be a path, such as `realm_access.roles`. */
function claim(payload: JWTPayload, name: string): unknown {
  return payload[name] ?? valueAt(payload, name.split('.'));
}

export function oidcVerifier(settings: OidcSettings): (token: string) => Promise<Identity> {
  const keys = keySet(settings);
  const { issuer, audience } = settings;
  return async (token) => {
    const { payload } = await jwtVerify(token, keys, { issuer, audience, requiredClaims: ['exp'] }).catch(
      (error: unknown) => {
        if (error instanceof Failure) throw error;
        const detail = 'The token has expired, is meant for another service, or cannot be verified. Get a new one.';
        throw new Failure('invalid_credentials', detail, { cause: error });
      },
    );
    const login = claim(payload, settings.login_claim) ?? payload.sub;
    if (typeof login !== 'string') throw new Failure('invalid_credentials', 'The token names no user.');
    const groups = [claim(payload, settings.groups_claim) ?? []].flat().filter((group) => typeof group === 'string');
    return { login, groups, authenticated: true };
  };
}
