import { readFileSync } from 'node:fs';
import { createLocalJWKSet, createRemoteJWKSet, type JWTPayload, type JWTVerifyGetKey, jwtVerify } from 'jose';
import { Failure, messageOf } from '../common/failure.ts';
import { valueAt } from '../common/json.ts';
import type { Settings } from '../settings/schema.ts';
import type { Identity } from './identity.ts';

type OidcSettings = NonNullable<Settings['access']['oidc']>;

function keySet({ jwks_url, jwks_file }: OidcSettings): JWTVerifyGetKey {
  if (jwks_url) return createRemoteJWKSet(new URL(jwks_url));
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
