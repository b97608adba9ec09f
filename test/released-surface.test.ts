// fixtures/released-surface.json lists what the release offers. Add to it at a release, and never take from it.
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { packagePath } from '../src/common/package-path.ts';
import { launch } from './support/processes.ts';
import { actionKeysOf, flagsOf, importEntry, manifestOf, routesOf } from './support/surface.ts';

const root = packagePath('.');
const released = JSON.parse(readFileSync(packagePath('test/fixtures/released-surface.json'), 'utf8'));
const folder = mkdtempSync(join(tmpdir(), 'qgs-surface-'));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

const lost = (before, now) => before.filter((entry) => !now.includes(entry));
const valueAt = (tree, key) => key.split('.').reduce((branch, name) => branch?.[name], tree);

test('every released route is still served', async () => {
  expect(lost(released.routes, await routesOf(root, folder))).toEqual([]);
});

test.each(Object.keys(released.flags))('"qgs-actions %s" keeps its arguments and flags', async (command) => {
  expect(lost(released.flags[command], await flagsOf(root, command))).toEqual([]);
});

test('every released setting is read from the file and from its variable', async () => {
  const { loadSettings } = await importEntry(root, '.');
  const entries = Object.entries(released.settings);
  // The two sources of keys exclude each other.
  for (const leftOut of ['access.oidc.jwks_url', 'access.oidc.jwks_file']) {
    const given = entries.filter(([key]) => key !== leftOut);
    const file = join(folder, 'settings.toml');
    const asToml = (value) => JSON.stringify(value).replace(/^(\{"\w+"):/, '$1=');
    writeFileSync(file, given.map(([key, value]) => `${key} = ${asToml(value)}`).join('\n'));
    const asText = (value) => (value.constructor === Object ? JSON.stringify(value) : String(value));
    const variables = given.map(([key, value]) => [
      `QGS_ACTIONS_${key.replaceAll('.', '_').toUpperCase()}`,
      asText(value),
    ]);
    for (const source of [{ file, environment: {} }, { environment: Object.fromEntries(variables) }]) {
      const { settings } = loadSettings(source);
      expect(given.map(([key]) => [key, valueAt(settings, key)])).toEqual(given);
    }
  }
});

test('every variable of py-qgis-wps that had a meaning keeps one', async () => {
  const { loadSettings } = await importEntry(root, '.');
  expect(loadSettings({ environment: released.wps_variables }).ignored).toEqual([]);
});

test('every released action key and value is in the JSON Schema', () => {
  expect(lost(released.action_keys, actionKeysOf(root))).toEqual([]);
});

test('every released error code keeps its status', async () => {
  const { Failure } = await importEntry(root, '.');
  const statuses = Object.keys(released.error_codes).map((code) => [code, new Failure(code, 'Text').status]);
  expect(Object.fromEntries(statuses)).toEqual(released.error_codes);
});

test('every released entry and export is there', async () => {
  expect(lost(released.entries, Object.keys(manifestOf(root).exports))).toEqual([]);
  expect(lost(released.exports['.'], Object.keys(await importEntry(root, '.')))).toEqual([]);
});

test('a program that uses the released types and events still compiles', async () => {
  const imports = Object.entries(released.types).map(
    ([entry, names]) => `export type { ${names.join(', ')} } from '${join('qgs-actions', entry)}';`,
  );
  // The client only loads in a browser, so the compiler looks for its exports.
  imports.push(`export { ${released.exports['./client'].join(', ')} } from 'qgs-actions/client';`);
  const events = Object.entries(released.events).map(([name, members]) => {
    const type = `import('qgs-actions/client').EventMap['${name}']`;
    return `export const ${name}: (keyof ${type})[] = ${JSON.stringify(members)};`;
  });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(root, join(folder, 'node_modules/qgs-actions'));
  writeFileSync(join(folder, 'user.mts'), [...imports, ...events].join('\n'));
  const compiler = packagePath('node_modules/typescript/bin/tsc');
  const flags = ['--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext'];
  const { code, stdout } = await launch(process.execPath, [compiler, ...flags, 'user.mts'], { cwd: folder }).ended;
  expect([code, stdout]).toEqual([0, '']);
});

test('the page still names every released event', () => {
  const scripts = readdirSync(packagePath('dist/web')).filter((name) => name.endsWith('.js'));
  const page = scripts.map((name) => readFileSync(packagePath(`dist/web/${name}`), 'utf8')).join('\n');
  expect(Object.keys(released.events).filter((name) => !page.includes(name))).toEqual([]);
});
