import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import iconv from 'iconv-lite';
import { beforeAll, describe, expect, test } from 'vitest';
import { ADMIN } from './support/client.ts';
import { addWork } from './support/jobs.ts';
import { qgs } from './support/qgs.ts';
import { useSite } from './support/site.ts';

const site = useSite();
const NOTES = [{ name: 'notes', geom: '' }];
const note = (name, more) => ({ name, scope: 'project', function: 'note', ...more });

beforeAll(() => addWork(site));

/** A projects folder of its own, so that a check sees only this project. */
function alone(name, actions, layers = NOTES) {
  const path = site.write(`${name}/town/plan.qgs`, qgs(layers));
  if (actions) site.write(`${name}/town/plan.qgs.action`, actions);
  return {
    path,
    actionText: () => readFileSync(`${path}.action`, 'utf8'),
    cli: (...args) => site.cli([...args, '--projects', name]),
  };
}

describe('projects', () => {
  test('a change counts at once, and a broken action or project leaves the others working', async () => {
    const project = site.addProject({ actions: [note('first')] });
    expect((await project.click('second')).status).toBe(404);
    site.write(
      `projects/main/${project.name}.qgs.action`,
      iconv.encode(
        JSON.stringify([note('second', { extra: 1 }), note('third', { scope: 'world' })], null, 1),
        'utf-16',
      ),
    );
    site.write('projects/main/cut.qgs', '<qgis>\n<title>');
    expect((await project.click('second')).status).toBe(200);
    expect((await project.click('third')).body.errors.detail).toMatch(
      /\.qgs\.action:10:3: error: "scope" must be one of/,
    );
    expect((await site.project('main', 'cut').click('any')).body.errors.detail).toContain('main/cut.qgs:2:');
  });

  test('a .qgz opens, and a project whose protections cannot be read does not', async () => {
    site.write('projects/main/packed.qgz', zipSync({ 'inner.qgs': Buffer.from(qgs(NOTES)) }));
    site.write('projects/main/packed.qgs.action', `\ufeff${JSON.stringify([note('go')])}`);
    expect((await site.project('main', 'packed').click('go')).status).toBe(200);
    site.write('projects/main/packed.qgs.cfg', '{"options": {"acl": ["staff"],}}');
    expect((await site.project('main', 'packed').click('go')).body.errors.code).toBe('invalid_project');
  });
});

describe('run', () => {
  test('exits with 0, 1 or 2, and prints a report or the HTTP body', async () => {
    const run = (...args) => site.cli(['run', 'main/work', ...args]);
    const bad = await run('import', '--file', site.write('bad.csv', 'text;size\na;x'), '--rejected', 'rejected.csv');
    expect([bad.code, bad.stdout]).toEqual([1, expect.stringContaining('line 2, size: "x"')]);
    expect(readFileSync(join(site.folder, 'rejected.csv'), 'utf8')).toContain(';a;x');
    const good = await run(
      'import',
      '--layer',
      'notes',
      '--file',
      site.write('good.csv', 'words,size\na,1'),
      '--column',
      'text=words',
      '--user',
      'una',
      '--json',
    );
    const id = JSON.parse(good.stdout).report.import_id;
    expect([good.code, (await site.cli(['imports', 'list', 'main/work'])).stdout]).toEqual([
      0,
      expect.stringMatching(new RegExp(`${id}.*una.*good.csv`)),
    ]);
    expect((await site.cli(['imports', 'undo', 'main/work', id])).stdout).toContain('1 row removed');
    for (const args of [
      ['note', '--input', 'seconds=soon'],
      ['import', '--file', 'absent.csv'],
      ['note', '--bogus'],
    ]) {
      const { code, stdout } = await run(...args, '--json');
      expect([code, Object.keys(JSON.parse(stdout))]).toEqual([2, ['errors']]);
    }
  });

  test('flags beat variables, which beat the file, and py-qgis-wps’s settings are understood', async () => {
    const env = {
      QGS_ACTIONS_PORT: '2',
      QGS_ACTIONS_LIMITS_COLUMNS: '7',
      QGSWPS_SERVER_MAXQUEUESIZE: '3',
      QGSWPS_REDIS_HOST: 'redis',
    };
    const { stdout } = await site.cli(['serve', '--dump-config', '-p', '1', '--database', 'postgres://a:hidden@db/x'], {
      env,
      settings: { limits: { columns: 8 } },
    });
    expect(['port = 1\n', 'columns = 7\n', 'queue_size = 3\n', 'hidden'].map((text) => stdout.includes(text))).toEqual([
      true,
      true,
      true,
      false,
    ]);
    const server = await site.spawnServer({}, { env: { QGSWPS_REDIS_HOST: 'redis' } });
    expect((await server.stop()).stderr).toContain('are ignored: QGSWPS_REDIS_HOST');
    expect((await site.cli(['migrate'], { settings: { limits: { colums: 1 } } })).stderr).toContain(
      'Did you mean "columns"?',
    );
  });
});

describe('check', () => {
  const load = (settings) =>
    `"type": "import", "scope": "layer", "layers": ["notes"], "import": {"target_fields": ${settings}}`;
  const go = '"scope": "project", "function": "note"';
  const MISTAKES = [
    [`${go}, "titel": "A"`, 'warning', 'Did you mean "title"?', '"titel"'],
    ['"scope": "layer", "layers": ["nots"]', 'error', 'Did you mean "notes"?', '"nots"'],
    ['"scope": "feture"', 'error', 'Did you mean "feature"?', '"scope"'],
    [`${go}, "style": {"fill-color": "lightred"}`, 'warning', '"lightred" is not a colour', '"fill-color"'],
    [`${go}, "style": {"fillColor": "red"}`, 'warning', 'OpenLayers 2', '"style"'],
    [`${go}, "icon": "media/none.svg"`, 'warning', 'does not exist', '"icon"'],
    [`${go}, "inputs": {"word": {"type": "string"}}`, 'error', 'would let a user write SQL', '"word"'],
    [`${go}, "inputs": {"word": {"type": "string", "pattern": ".*"}}`, 'warning', 'lets a quote through', '"pattern"'],
    [`${go}, "inputs": {"n": {"type": "number", "minimum": "1"}}`, 'error', 'a number without quotes', '"minimum"'],
    ['"scope": "project", "function": "public.nots"', 'error', 'Did you mean "note"?', '"function"'],
    [load('["txt"]'), 'error', 'Did you mean "text"?', '"txt"'],
    [load('["size"], "rules": [{"code": "r", "condition": "size >"}]'), 'error', 'does not compile', '"condition"'],
    [
      load('["size"], "rules": [{"code": "r", "condition": "sizes > 1"}]'),
      'error',
      'Did you mean "size"?',
      '"condition"',
    ],
    [load('["size"], "duplicate_check_fields": ["size"]'), 'warning', 'CREATE INDEX ON', '"duplicate_check_fields"'],
  ];

  test('names each mistake with its place, and changes nothing', async () => {
    const lines = MISTAKES.map(([text], at) => `{"name": "a${at}", ${text}}`);
    const layers = [...NOTES, 'absent', { name: 'far', service: 'unheard' }];
    const project = alone('mistakes', `[\n${lines.join(',\n')}\n]`, layers);
    const tables = await site.count('pg_class');
    const { code, stdout } = await project.cli('check', '--json');
    const { findings } = JSON.parse(stdout);
    for (const [at, [, severity, message, token]] of MISTAKES.entries()) {
      const place = { file: 'mistakes/town/plan.qgs.action', line: at + 2, column: lines[at].indexOf(token) + 1 };
      expect(findings).toContainEqual(
        expect.objectContaining({ ...place, severity, message: expect.stringContaining(message) }),
      );
    }
    expect(findings.filter(({ file }) => file.endsWith('.qgs')).map((finding) => finding.code)).toEqual([
      'missing_table',
      'unknown_service',
    ]);
    expect([code, await site.count('pg_class')]).toEqual([1, tables]);
    expect((await project.cli('check', '--offline')).stdout).not.toMatch(/compile|unheard/);
    expect((await alone('comma', '[\n  {"name": "a",}\n]').cli('check')).stdout).toMatch(
      /^comma\/town\/plan\.qgs\.action:2:16: error: Invalid JSON/,
    );
    expect((await alone('empty', '\n').cli('check')).stdout).toContain('The file is empty');
  });

  test('only warns of the old syntax, which --fix converts without loss', async () => {
    const project = alone(
      'old',
      '{"notes": [{"name": "a", "function": "note", "options": {"n": 12345678901234567890, "x": 1.50}}]}',
    );
    expect(await project.cli('check')).toMatchObject({ code: 0, stdout: expect.stringContaining('before Lizmap 3.7') });
    expect((await project.cli('check', '--fix')).stdout).toContain('0 errors, 0 warnings');
    expect([JSON.parse(project.actionText()), project.actionText()]).toMatchObject([
      [{ scope: 'feature', layers: ['notes'] }],
      expect.stringMatching(/34567890,\s+"x": 1\.50/),
    ]);
  });

  test('shows administrators the same on the map', async () => {
    const project = site.addProject({ actions: [note('a', { icon: 'icon-lef' })] });
    expect((await project.get('view/findings', {}, ADMIN)).body.findings).toMatchObject([{ code: 'missing_icon' }]);
  });
});

describe('init', () => {
  test('drafts working actions from a table and a sample, and overwrites nothing', async () => {
    await site.script(
      'CREATE TABLE wells (id serial PRIMARY KEY, ref text NOT NULL UNIQUE, depth real CHECK (depth > 0), owner text, geom geometry(Point, 2154))',
    );
    const project = alone('drafted', JSON.stringify([note('mine')]), ['wells']);
    const sample = site.write('wells.csv', 'Réf;Depth (m);X;Y\nW1;3,5;700000,5;6600000,5');
    const init = () => project.cli('init', project.path, '--layer', 'wells', '--sample', sample);
    expect((await init()).stdout).toContain('Check the guess that "depth" is the sample\'s "Depth (m)"');
    const drafted = project.actionText();
    expect(JSON.parse(drafted)).toMatchObject([
      { name: 'mine' },
      {
        import: {
          columns: { depth: 'Depth (m)' },
          unique_id_field: 'ref',
          source_srid: 2154,
        },
      },
      { import: 'import_wells' },
    ]);
    // The table's own constraints hold without being repeated as rules.
    const bad = site.write('bad-wells.csv', 'Réf;Depth (m);X;Y\n;3;700000;6600000\nW2;-1;700001;6600000');
    const refused = await project.cli('run', 'town/plan', 'import_wells', '--file', bad, '--json');
    expect(JSON.parse(refused.stdout).report.invalid).toBe(2);
    expect([
      (await project.cli('check')).code,
      (await project.cli('run', 'town/plan', 'import_wells', '--file', sample)).code,
    ]).toEqual([0, 0]);
    expect([(await init()).code, project.actionText()]).toEqual([2, drafted]);
  });

  test('makes a missing table from the sample, keeping codes as text', async () => {
    const project = alone('made', undefined, [
      { name: 'stops', datasource: `service='main' key='id' srid=4326 type=Point table="fresh"."stops" (geom)` },
    ]);
    const sample = site.write(
      'stops.csv',
      'Post code,Places,Width,Opened,Lit,lon,lat\n01004,3,2.5,31/01/2020,yes,5.1,46.1',
    );
    expect((await project.cli('init', project.path, '--layer', 'stops')).stderr).toContain('--create-table');
    await project.cli('init', project.path, '--layer', 'stops', '--sample', sample, '--create-table');
    expect(await project.cli('run', 'town/plan', 'import_stops', '--file', sample)).toMatchObject({
      code: 0,
      stderr: '',
    });
    expect(await site.rows('SELECT * FROM fresh.stops')).toMatchObject([
      { id: 1, post_code: '01004', places: 3, width: 2.5, opened: '2020-01-31', lit: true },
    ]);
  });
});
