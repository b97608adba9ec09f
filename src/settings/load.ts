import { existsSync, readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { parse, TomlError } from 'smol-toml';
import { Failure, messageOf } from '../common/failure.ts';
import { isObject, valueAt } from '../common/json.ts';
import { parseOrRefuse } from '../common/schema-issues.ts';
import { fromText, SETTING_KEYS, setAt, type Tree } from './keys.ts';
import { type Settings, settingsSchema } from './schema.ts';
import { fromWpsIni, fromWpsVariables, type Translated } from './wpsserver.ts';

const PREFIX = 'QGS_ACTIONS_';

function merged(lower: Tree, upper: Tree): Tree {
  const entries = Object.entries(upper)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => [key, isObject(value) ? merged(isObject(lower[key]) ? lower[key] : {}, value) : value]);
  return { ...lower, ...Object.fromEntries(entries) };
}

function withAbsolutePaths(tree: Tree, folder: string): Tree {
  for (const key of SETTING_KEYS.filter(({ isPath }) => isPath)) {
    const absolute = (value: unknown): unknown => {
      if (typeof value !== 'string') return value;
      const isPackage =
        key.isModule && !value.startsWith('.') && !existsSync(resolve(folder, value.replace(/[#:]\w+$/, '')));
      return isPackage ? value : resolve(folder, value);
    };
    const value = valueAt(tree, key.path);
    if (value) setAt(tree, key.path, Array.isArray(value) ? value.map(absolute) : absolute(value));
  }
  return tree;
}

function fromFile(path: string): Translated {
  try {
    const text = readFileSync(path, 'utf8').replace(/^\ufeff/, '');
    const { tree, ignored } = /\.(ini|cfg|conf)$/i.test(path) ? fromWpsIni(text) : { tree: parse(text), ignored: [] };
    return { tree: withAbsolutePaths(tree, dirname(resolve(path))), ignored };
  } catch (error) {
    // The parser's further lines quote the file, which may hold a password.
    const place = error instanceof TomlError ? `:${error.line}:${error.column}` : '';
    throw new Failure('invalid_settings', `${path}${place}: ${messageOf(error).split('\n')[0]}`);
  }
}

function fromVariables(environment: NodeJS.ProcessEnv): Tree {
  const tree: Tree = {};
  for (const key of SETTING_KEYS) {
    const name = key.path.join('_').toUpperCase();
    const text = environment[PREFIX + name] || environment[PREFIX + name.replace(/^SERVER_/, '')];
    if (text) setAt(tree, key.path, fromText(key, text));
  }
  return tree;
}

export function parseSettings(input: unknown, source = 'The settings are wrong'): Settings {
  return parseOrRefuse(settingsSchema, input, (message) => new Failure('invalid_settings', `${source}: ${message}`));
}

/** Flags beat our variables, which beat the file, which beats py-qgis-wps's variables, which beat `defaults`. */
export function loadSettings({
  file,
  usualFile,
  flags = {},
  defaults = {},
  environment = process.env,
}: {
  file?: string;
  /** Read when it exists and no other is named. */
  usualFile?: string;
  flags?: Tree;
  defaults?: Tree;
  environment?: NodeJS.ProcessEnv;
} = {}): { settings: Settings; ignored: string[] } {
  const path = file ?? environment[`${PREFIX}CONFIG`] ?? (usualFile && existsSync(usualFile) ? usualFile : undefined);
  const inherited = fromWpsVariables(environment);
  const written = path ? fromFile(path) : { tree: {}, ignored: [] };
  const tree = [inherited.tree, written.tree, fromVariables(environment), flags].reduce(merged, defaults);
  const settings = parseSettings(tree, path && `The settings (${path}, variables and flags) are wrong`);
  return {
    settings: withAbsolutePaths(settings, process.cwd()) as Settings,
    ignored: [...inherited.ignored, ...written.ignored],
  };
}
