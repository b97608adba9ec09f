// The settings of py-qgis-wps, so that its INI file and its variables go on working.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import ini from 'ini';
import { isObject } from '../common/json.ts';
import { commaList } from '../common/text.ts';
import { fromText, SETTING_KEYS, setAt, type Tree } from './keys.ts';

type Convert = (text: string) => unknown;

const UNIT_BYTES: Record<string, number> = { k: 2 ** 10, m: 2 ** 20, g: 2 ** 30 };

const bytes: Convert = (text) => {
  const [, amount, unit = ''] = /^(\d+(?:\.\d+)?)\s*([kmg]?)b?$/i.exec(text) ?? [];
  return amount ? Math.round(Number(amount) * (UNIT_BYTES[unit.toLowerCase()] ?? 1)) : text;
};
const logLevel: Convert = (text) =>
  ({ warning: 'warn', critical: 'error', trace: 'debug' })[text.toLowerCase()] ?? text.toLowerCase();
const wmsTemplate: Convert = (url) => `${url}?MAP=wps-results:{job}/{project}&service=WMS&request=GetCapabilities`;

/** Each variable's name after `QGSWPS_`, with our key. Later entries win. */
const MEANINGS: Record<string, [key: string, convert?: Convert]> = {
  SERVER_HTTP_PORT: ['server.port'],
  SERVER_INTERFACES: ['server.bind'],
  SERVER_PARALLELPROCESSES: ['server.workers'],
  SERVER_WORKDIR: ['data_dir'],
  SERVER_PROXY_URL: ['server.public_url'],
  SERVER_SSL_CERT: ['server.tls_certificate'],
  SERVER_SSL_KEY: ['server.tls_key'],
  SERVER_MAXQUEUESIZE: ['jobs.queue_size'],
  SERVER_RESPONSE_TIMEOUT: ['jobs.timeout_seconds'],
  SERVER_RESPONSE_EXPIRATION: ['jobs.expire_seconds'],
  SERVER_ADMIN_REALM: ['jobs.admin_realm'],
  SERVER_MAXBUFFERSIZE: ['limits.request_bytes', bytes],
  SERVER_MAXINPUTSIZE: ['processes.fetch_bytes', bytes],
  SERVER_WMS_SERVICE_URL: ['qgis.wms_response_uri', wmsTemplate],
  SERVER_OWS_SERVICE_URL: ['qgis.wms_response_uri', wmsTemplate],
  SERVER_WMS_RESPONSE_URI: ['qgis.wms_response_uri'],
  PROCESSING_PROVIDERS_MODULE_PATH: ['qgis.providers_path'],
  PROCESSING_EXPOSED_PROVIDERS: ['qgis.expose', (text) => commaList(text).map((provider) => `${provider}:*`)],
  PROCESSING_VECTOR_FILEEXT: ['qgis.vector_extension'],
  PROCESSING_RASTER_FILEEXT: ['qgis.raster_extension'],
  PROCESSING_ACCESSPOLICY: ['access.rules_file'],
  EXTENSIONS_LIZMAPACL_POLICY: ['access.rules_file'],
  CACHE_ROOTDIR: ['projects'],
  LOGLEVEL: ['log_level', logLevel],
};
const INI_NAMES: Record<string, string> = {
  SERVER_PORT: 'SERVER_HTTP_PORT',
  LOGGING_LEVEL: 'LOGLEVEL',
  PROJECTS_CACHE_ROOTDIR: 'CACHE_ROOTDIR',
};

export interface Translated {
  tree: Tree;
  /** The settings that have no meaning here. */
  ignored: string[];
}

function translate(values: Map<string, string>, label: (name: string) => string): Translated {
  const tree: Tree = {};
  if (!/^(yes|true|1)$/i.test(values.get('SERVER_SSL') ?? '')) {
    values.delete('SERVER_SSL_CERT');
    values.delete('SERVER_SSL_KEY');
  }
  values.delete('SERVER_SSL');
  // py-qgis-wps reads this file without being told to, so leaving it out would open what it closes.
  const providers = values.get('PROCESSING_PROVIDERS_MODULE_PATH');
  const usualRules = providers !== undefined && join(providers, 'accesspolicy.yml');
  if (usualRules && existsSync(usualRules)) setAt(tree, ['access', 'rules_file'], usualRules);
  for (const [name, [dotted, convert]] of Object.entries(MEANINGS)) {
    const text = values.get(name);
    const key = SETTING_KEYS.find(({ path }) => path.join('.') === dotted);
    if (text && key) setAt(tree, key.path, convert ? convert(text) : fromText(key, text));
  }
  return { tree, ignored: [...values.keys()].filter((name) => !Object.hasOwn(MEANINGS, name)).map(label) };
}

export function fromWpsVariables(environment: NodeJS.ProcessEnv): Translated {
  const own = Object.entries(environment).filter(([name]) => name.startsWith('QGSWPS_'));
  return translate(
    new Map(own.map(([name, value = '']) => [name.slice('QGSWPS_'.length), value])),
    (name) => `QGSWPS_${name}`,
  );
}

export function fromWpsIni(text: string): Translated {
  const flatten = (section: Tree, prefix: string[]): [string, string][] =>
    Object.entries(section).flatMap(([key, value]) => {
      const name = [...prefix, key].join('_').replace(/\W/g, '_').toUpperCase();
      return isObject(value) ? flatten(value, [...prefix, key]) : [[INI_NAMES[name] ?? name, String(value)]];
    });
  // Python's reader also takes a colon between a key and its value.
  const sections = ini.parse(text.replace(/^([\w.]+)\s*:/gm, '$1='));
  return translate(new Map(flatten(sections, [])), (name) => name.toLowerCase());
}
