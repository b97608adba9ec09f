import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Ajv from 'ajv';
import { parse } from 'smol-toml';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { packagePath } from '../src/common/package-path.ts';
import { loadProject } from '../src/projects/load.ts';
import { parseSettings } from '../src/settings/load.ts';
import { clientOf } from './support/client.ts';
import { hasSharedFiles, postgresUrl, sharedPath } from './support/needs.ts';
import { launch, listening, until } from './support/processes.ts';
import { qgs } from './support/qgs.ts';

const folder = mkdtempSync(join(tmpdir(), 'qgs-package-'));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

function blocks(language, pages = readdirSync(packagePath('docs')).filter((name) => name.endsWith('.md'))) {
  const text = pages.map((page) => readFileSync(packagePath(`docs/${page}`), 'utf8')).join('\n');
  return [...text.matchAll(new RegExp(`\`\`\`${language}\\n(.*?)\`\`\``, 'gs'))].map(([, block]) => block);
}

describe('the manual', () => {
  test.each(blocks('toml'))('its settings load: %#', (block) => {
    expect(parseSettings(parse(block)).server.port).toBe(8080);
  });

  test.each(blocks('json'))('its action files load, and fit the JSON Schema: %#', (block) => {
    const path = join(folder, 'manual.qgs');
    writeFileSync(path, qgs(['trees_1a2b']));
    writeFileSync(`${path}.action`, block);
    expect(loadProject('manual', path)).toMatchObject({
      diagnostics: [],
      actions: JSON.parse(block).map(({ name }) => ({ name })),
    });
    const fits = new Ajv({ strict: false, validateFormats: false }).compile(
      JSON.parse(readFileSync(packagePath('dist/qgs-action.schema.json'), 'utf8')),
    );
    expect([fits(JSON.parse(block)), fits([{ name: 'a', scope: 'world' }])]).toEqual([true, false]);
  });
});

// It always runs on the embedded database, so once is enough.
describe.skipIf(postgresUrl)('the package, installed elsewhere', () => {
  const shell = async (command, cwd = folder) => {
    const { code, stdout, stderr } = await launch('sh', ['-ec', command], { cwd }).ended;
    expect(code, stdout + stderr).toBe(0);
    return stdout;
  };
  async function start(...args) {
    const server = await listening(
      launch(join(folder, 'node_modules/.bin/qgs-actions'), [...args, '-p', '0'], { cwd: folder }),
    );
    onTestFinished(() => server.stop());
    return { ...server, ...clientOf(server.url) };
  }

  beforeAll(async () => {
    // Packed from a copy, since packing here would rebuild what the other tests are running.
    const { scripts: _, ...manifest } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8'));
    const copy = join(folder, 'copy');
    mkdirSync(copy);
    for (const name of manifest.files) cpSync(packagePath(name), join(copy, name), { recursive: true });
    writeFileSync(join(copy, 'package.json'), JSON.stringify(manifest));
    writeFileSync(join(folder, 'package.json'), '{}');
    await shell('npm pack ./copy --silent && npm install --prefer-offline --no-audit ./qgs-actions-*.tgz');
  });

  test('runs the demo with its map and an import, whose data survive a restart', async () => {
    const file = readFileSync(packagePath('projects/demo/media/samples/trees_from_french_excel.csv'));
    for (const status of [200, 422]) {
      const demo = await start('demo', '--data-dir', 'demo-data');
      const password = await until(() => /Password: (\S+)/.exec(demo.output.stdout)?.[1]);
      const headers = { Authorization: `Basic ${btoa(`demo:${password}`)}` };
      expect((await demo.project('demo', 'town').upload('import_trees', file, { headers })).status).toBe(status);
      expect((await demo.request('/assets/app.js')).text).toContain('actionResultReceived');
      await demo.stop();
    }
    expect(
      await shell(
        `node -e "import('qgs-actions').then((exports) => console.log(typeof exports.runAction, typeof exports.createApp))"`,
      ),
    ).toBe('function function\n');
  });

  test.runIf(hasSharedFiles())(
    'follows the tutorial to trees on the map',
    async () => {
      cpSync(sharedPath('real/import_module/import.qgs'), join(folder, 'import.qgs'));
      cpSync(sharedPath('real/import_module/trees_to_import.csv'), join(folder, 'trees.csv'));
      writeFileSync(join(folder, 'qgs-actions.toml'), blocks('toml', ['tutorial.md'])[0]);
      const commands = blocks('sh', ['tutorial.md'])
        .join('')
        .split('\n')
        .filter((line) => !/npm install|serve/.test(line));
      const imported = Number(/^(\d+) rows imported/m.exec(await shell(commands.join('\n')))[1]);
      const project = (await start('serve')).project('garden', 'import');
      const { id } = (await project.get('view/project')).body.layers.find(({ name }) => name === 'trees');
      expect([imported > 0, (await project.get('view/features', { layerId: id })).body.numberMatched]).toEqual([
        true,
        imported,
      ]);
    },
    240_000,
  );
});
