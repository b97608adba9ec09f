import { createHash, randomBytes, type ScryptOptions, scrypt, timingSafeEqual } from 'node:crypto';
import { promisify } from 'node:util';

const derive = promisify<string, Buffer, number, ScryptOptions, Buffer>(scrypt);
/** One of OWASP's equivalent settings: 16 MiB for each guess. */
const COST = { N: 2 ** 14, r: 8, p: 5 };
const KEY_BYTES = 32;

export function randomSecret(bytes = 32): string {
  return randomBytes(bytes).toString('base64url');
}

/** Enough for a random secret, which cannot be guessed anyway. */
export function digest(secret: string): string {
  return createHash('sha256').update(secret).digest('hex');
}

export function isSameSecret(one: string | null | undefined, other: string | null | undefined): boolean {
  return !!one && !!other && timingSafeEqual(Buffer.from(digest(one)), Buffer.from(digest(other)));
}

export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16);
  const key = await derive(password.normalize(), salt, KEY_BYTES, COST);
  return ['scrypt', COST.N, COST.r, COST.p, salt.toString('base64url'), key.toString('base64url')].join('$');
}

/** Takes as long without a hash, so that time does not tell which logins exist. */
export async function verifyPassword(password: string, hash: string | undefined): Promise<boolean> {
  const [, N = COST.N, r = COST.r, p = COST.p, salt = '', expected] = hash?.split('$') ?? [];
  const cost = { N: Number(N), r: Number(r), p: Number(p) };
  const key = await derive(password.normalize(), Buffer.from(salt, 'base64url'), KEY_BYTES, cost);
  return isSameSecret(key.toString('base64url'), expected);
}
