// libpq's connection keywords. Each is obeyed, refused, or of no consequence: none is dropped in silence.
import { quotedList, suggestionFor } from '../../common/citing.ts';
import { Failure } from '../../common/failure.ts';
import { phrase, sentences } from '../../messages/phrase.ts';
import type { Parameters } from './parameters.ts';

interface Keyword {
  /** Supplies the value when none is given. */
  variable?: string;
  /** The values that we can honour. Absent: any. */
  values?: readonly string[];
}

const TLS_VERSIONS = ['TLSv1', 'TLSv1.1', 'TLSv1.2', 'TLSv1.3'] as const;

const OBEYED: Record<string, Keyword> = {
  host: { variable: 'PGHOST' },
  hostaddr: { variable: 'PGHOSTADDR' },
  port: { variable: 'PGPORT' },
  dbname: { variable: 'PGDATABASE' },
  user: { variable: 'PGUSER' },
  password: { variable: 'PGPASSWORD' },
  passfile: { variable: 'PGPASSFILE' },
  options: { variable: 'PGOPTIONS' },
  application_name: {},
  connect_timeout: { variable: 'PGCONNECT_TIMEOUT' },
  require_auth: { variable: 'PGREQUIREAUTH' },
  channel_binding: { variable: 'PGCHANNELBINDING', values: ['disable', 'prefer', 'require'] },
  sslmode: { variable: 'PGSSLMODE', values: ['disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full'] },
  requiressl: { variable: 'PGREQUIRESSL', values: ['0', '1'] },
  sslrootcert: { variable: 'PGSSLROOTCERT' },
  sslcrl: { variable: 'PGSSLCRL' },
  sslcert: { variable: 'PGSSLCERT' },
  sslkey: { variable: 'PGSSLKEY' },
  sslpassword: {},
  sslcertmode: { variable: 'PGSSLCERTMODE', values: ['disable', 'allow'] },
  ssl_min_protocol_version: { variable: 'PGSSLMINPROTOCOLVERSION', values: TLS_VERSIONS },
  ssl_max_protocol_version: { variable: 'PGSSLMAXPROTOCOLVERSION', values: TLS_VERSIONS },
  gssencmode: { variable: 'PGGSSENCMODE', values: ['disable', 'prefer'] },
  replication: { values: ['0', 'false', 'off', 'no'] },
  target_session_attrs: {
    variable: 'PGTARGETSESSIONATTRS',
    values: ['any', 'read-write', 'read-only', 'primary', 'standby', 'prefer-standby'],
  },
};

/** They ask for a protection that we cannot give. */
const REFUSED: Record<string, Keyword> = {
  requirepeer: { variable: 'PGREQUIREPEER' },
  sslcrldir: { variable: 'PGSSLCRLDIR' },
};

/** They change neither which database is reached, nor how safely. */
const OF_NO_CONSEQUENCE =
  /^(client_encoding|fallback_application_name|keepalives\w*|tcp_user_timeout|sslcompression|sslsni|sslnegotiation|sslkeylogfile|krbsrvname|gsslib|gssdelegation|load_balance_hosts|(min|max)_protocol_version|oauth_\w+)$/;

function checkParameter(keyword: string, value: string): void {
  if (OF_NO_CONSEQUENCE.test(keyword)) return;
  if (Object.hasOwn(REFUSED, keyword)) {
    throw new Failure('invalid_settings', phrase('connection.unsupportedKeyword', { keyword }));
  }
  if (!Object.hasOwn(OBEYED, keyword)) {
    const suggestion = suggestionFor(keyword, Object.keys(OBEYED));
    throw new Failure('invalid_settings', sentences(phrase('connection.unknownKeyword', { keyword }), suggestion));
  }
  const allowed = OBEYED[keyword]?.values;
  if (allowed && !allowed.includes(value)) throw wrongValue(keyword, value, allowed);
  if (['host', 'hostaddr', 'port'].includes(keyword) && value.includes(',')) {
    throw new Failure('invalid_settings', phrase('connection.severalHosts'));
  }
}

export function wrongValue(keyword: string, value: string, allowed: readonly string[]): Failure {
  const parameters = { keyword, value, allowed: quotedList(allowed) };
  return new Failure('invalid_settings', phrase('connection.wrongValue', parameters));
}

/** Adds what libpq's variables say, and refuses what cannot be honoured. */
export function completeParameters(given: Parameters): Parameters {
  const parameters = { ...given };
  for (const [keyword, { variable }] of Object.entries({ ...OBEYED, ...REFUSED })) {
    const value = variable && process.env[variable];
    if (value) parameters[keyword] ??= value;
  }
  for (const [keyword, value] of Object.entries(parameters)) checkParameter(keyword, value);
  return parameters;
}
