// What an installed package shows of itself. Nothing here knows where a source file lies.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { launch } from './processes.ts';

export const manifestOf = (root) => JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

export const commandOf = (root) => join(root, manifestOf(root).bin['qgs-actions']);

export function importEntry(root, entry) {
  return import(pathToFileURL(join(root, manifestOf(root).exports[entry].default)).href);
}

/** Such as `GET /jobs/:`. A parameter's name and pattern are no part of the address. */
export async function routesOf(root, folder) {
  const { createApp, openRuntime } = await importEntry(root, '.');
  const runtime = await openRuntime({ projects: folder, data_dir: folder, log_level: 'silent' });
  const { routes } = await createApp(runtime);
  await runtime.close();
  const lines = routes.map(({ method, path }) => `${method} ${path.replace(/:\w+(\{[^}]*\})?/g, ':')}`);
  return [...new Set(lines.filter((line) => !line.endsWith('*')))].sort();
}

/** The arguments and flags in a command's help. `<>` stands for a value, and `[]` for an optional one. */
export async function flagsOf(root, command) {
  const words = command.split(' ').filter(Boolean);
  const { stdout } = await launch(process.execPath, [commandOf(root), ...words, '--help']).ended;
  const unnamed = (text) => text.replace(/<[^>]*>/g, '<>').replace(/\[[^\]]*\]/g, '[]');
  const usage = unnamed(stdout.split('\n')[0].replace(' [options]', ''));
  const flags = [...stdout.matchAll(/^ {2}(?:(-\w), )?(--[\w-]+)( [<[]\S+)?/gm)].flatMap(([, short, long, value]) =>
    [short, long].filter(Boolean).map((flag) => flag + unnamed(value ?? '')),
  );
  return [usage, ...flags];
}

/** Each key of a JSON Schema as a path, and each of its fixed values as `path=value`. */
export function keysOf(schema, path = '') {
  if (typeof schema !== 'object') return [];
  const values = schema.enum ?? ('const' in schema ? [schema.const] : []);
  const members = Object.entries(schema.properties ?? {}).flatMap(([name, inner]) => {
    const innerPath = path ? `${path}.${name}` : name;
    return [innerPath, ...keysOf(inner, innerPath)];
  });
  const nested = [schema.items, schema.additionalProperties, schema.anyOf, schema.oneOf].flat().filter(Boolean);
  const keys = [
    ...values.map((value) => `${path}=${value}`),
    ...members,
    ...nested.flatMap((inner) => keysOf(inner, path)),
  ];
  return [...new Set(keys)];
}

export function actionKeysOf(root) {
  const path = join(root, manifestOf(root).exports['./qgs-action.schema.json']);
  return keysOf(JSON.parse(readFileSync(path, 'utf8')));
}
