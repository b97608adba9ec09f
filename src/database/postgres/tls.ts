import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { type ConnectionOptions, checkServerIdentity, type SecureVersion } from 'node:tls';
import { Failure } from '../../common/failure.ts';
import { phrase } from '../../messages/phrase.ts';
import type { Parameters } from './parameters.ts';

/** Where Debian, Red Hat, and Alpine or macOS keep the authorities that the system trusts. */
const SYSTEM_BUNDLES = ['/etc/ssl/certs/ca-certificates.crt', '/etc/pki/tls/certs/ca-bundle.crt', '/etc/ssl/cert.pem'];

function readNamed(keyword: string, path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (cause) {
    throw new Failure('invalid_settings', phrase('connection.unreadableFile', { keyword }), { cause });
  }
}

/** The file that `keyword` names, or else the one of the usual name in `~/.postgresql`, if it is there. */
function fileOf(parameters: Parameters, keyword: string, usualName: string): Buffer | undefined {
  const named = parameters[keyword];
  if (named) return readNamed(keyword, named);
  const usual = join(homedir(), '.postgresql', usualName);
  return existsSync(usual) ? readNamed(keyword, usual) : undefined;
}

/** Undefined leaves it to the list that Node brings. */
function systemAuthorities(): Buffer | undefined {
  const path = process.env.SSL_CERT_FILE || SYSTEM_BUNDLES.find((bundle) => existsSync(bundle));
  return path ? readNamed('sslrootcert', path) : undefined;
}

function modeOf({ sslmode, sslrootcert, requiressl }: Parameters): string {
  if (sslrootcert !== 'system') return sslmode ?? (requiressl === '1' ? 'require' : 'prefer');
  // Anybody can get a certificate from a public authority, so only its host name proves anything.
  if (sslmode && sslmode !== 'verify-full') {
    throw new Failure('invalid_settings', phrase('connection.systemNeedsFullCheck', { sslmode }));
  }
  return 'verify-full';
}

function tlsOptions(parameters: Parameters, mode: string, host: string): ConnectionOptions {
  const ca = parameters.sslrootcert === 'system' ? systemAuthorities() : fileOf(parameters, 'sslrootcert', 'root.crt');
  if (mode === 'verify-ca' && !ca) throw new Failure('invalid_settings', phrase('connection.rootCertificateRequired'));
  const sendsCertificate = parameters.sslcertmode !== 'disable';
  return {
    ca,
    crl: fileOf(parameters, 'sslcrl', 'root.crl'),
    cert: sendsCertificate ? fileOf(parameters, 'sslcert', 'postgresql.crt') : undefined,
    key: sendsCertificate ? fileOf(parameters, 'sslkey', 'postgresql.key') : undefined,
    passphrase: parameters.sslpassword,
    minVersion: parameters.ssl_min_protocol_version as SecureVersion | undefined,
    maxVersion: parameters.ssl_max_protocol_version as SecureVersion | undefined,
    rejectUnauthorized: mode.startsWith('verify') || (mode === 'require' && ca !== undefined),
    checkServerIdentity: (_, certificate) =>
      mode === 'verify-full' ? checkServerIdentity(host, certificate) : undefined,
  };
}

/** The ways to try, in order, for each of libpq's `sslmode`s. `false` is a connection without TLS. */
export function tlsAttempts(parameters: Parameters, host: string): (ConnectionOptions | false)[] {
  const mode = modeOf(parameters);
  if (mode === 'disable' || host.startsWith('/')) return [false];
  const tls = tlsOptions(parameters, mode, host);
  if (mode === 'allow') return [false, tls];
  if (mode === 'prefer') return [tls, false];
  return [tls];
}
