import { existsSync, readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { parse, TomlError } from 'smol-toml';
import { Failure, messageOf } from '../common/failure.ts';
import { isObject, valueAt } from '../common/json.ts';
import { parseOrFail } from '../common/schema-issues.ts';
import { phrase } from '../messages/phrase.ts';
import { fromText, SETTING_KEYS, setAt, type Tree } from './keys.ts';
import { type Settings, settingsSchema } from './schema.ts';
import { fromWpsIni, fromWpsVariables, type Translated } from './wpsserver.ts';

const PREFIX = 'QGS_ACTIONS_';

function merged(lower: Tree, upper: Tree): Tree {
  const tree = { ...lower };
  for (const [key, value] of Object.entries(upper)) {
    if (value === undefined) continue;
    const below = isObject(lower[key]) ? lower[key] : {};
    tree[key] = isObject(value) ? merged(below, value) : value;
  }
  return tree;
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
    const [reason = ''] = messageOf(error).split('\n');
    const place = error instanceof TomlError ? `:${error.line}:${error.column}` : '';
    throw new Failure('invalid_settings', phrase('settings.unreadable', { place: path + place, reason }));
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

/** `file` is named in the failure, if the settings were partly read from one. */
export function parseSettings(input: unknown, file?: string): Settings {
  return parseOrFail(settingsSchema, input, (explanation) => {
    const detail = file
      ? phrase('settings.wrongWithFile', { file, explanation })
      : phrase('settings.wrong', { explanation });
    return new Failure('invalid_settings', detail);
  });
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
  const foundFile = usualFile && existsSync(usualFile) ? usualFile : undefined;
  const path = file ?? environment[`${PREFIX}CONFIG`] ?? foundFile;
  const inherited = fromWpsVariables(environment);
  const written = path ? fromFile(path) : { tree: {}, ignored: [] };
  const tree = [inherited.tree, written.tree, fromVariables(environment), flags].reduce(merged, defaults);
  const settings = parseSettings(tree, path);
  return {
    settings: withAbsolutePaths(settings, process.cwd()) as Settings,
    ignored: [...inherited.ignored, ...written.ignored],
  };
}
