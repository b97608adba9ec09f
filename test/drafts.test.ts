import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ADMIN, as, broken, PUBLISHER } from './support/client.ts';
import { draftAt, newDraft } from './support/drafts.ts';
import { formXml } from './support/forms.ts';
import { ASYNC } from './support/jobs.ts';
import { postgresUrl } from './support/needs.ts';
import { until } from './support/processes.ts';
import { useSite } from './support/site.ts';
import { workbook } from './support/workbook.ts';

const site = useSite();
const TREES = 'id serial PRIMARY KEY, code text, species text, height float8, geom geometry(Point, 4326)';
const SETTINGS = {
  target_fields: ['code', 'species', 'height'],
  unique_id_field: 'code',
  rules: [
    { code: 'low', label: 'At most 60 m', condition: 'o.height <= 60' },
    { code: 'tall', condition: 'o.height < 30', severity: 'warning' },
  ],
};
const csv = (...lines) => ['code,species,height,longitude,latitude', ...lines].join('\n');
const FAULTY = csv('A,oak,x,3,43', 'B,Platan,99,3.1,43', 'C,Platan,35,3.2,43', 'D,elm,5,3.3,43');
const trees = (settings = {}, options = {}) => site.importer(TREES, { ...SETTINGS, ...settings }, options);
const cell = (line, column, value) => ({ kind: 'cell', line, column, value });
const move = (line, longitude, latitude) => ({ kind: 'move', line, longitude, latitude });
const linesOf = ({ rows }) => rows.map(({ line }) => line);

describe('edits', () => {
  test('a faulty file is corrected and imported, and the history has its checksum and the edits', async () => {
    const project = await trees();
    const draft = await newDraft(site, project, FAULTY);
    expect(draft.made.status).toBe(201);
    expect(broken(draft.made)).toEqual({ invalid_number: ['A'], low: ['B'], tall: ['B', 'C'] });
    expect((await draft.post('import')).status).toBe(422);

    const edits = [
      cell(2, 2, ' 12 '),
      { kind: 'replace', column: 1, from: 'Platan', to: 'plane' },
      { kind: 'leave_out', line: 3 },
      move(5, 4.5, 44.5),
    ];
    const { body } = await draft.edit(...edits);
    expect(body).toMatchObject({ report: { status: 'valid', inserted: 3 }, counts: { inserted: 3, left_out: 1 } });
    expect(await site.count(project.table)).toBe(0);

    const imported = await draft.post('import', { digest: body.digest });
    expect(imported.body.report).toMatchObject({ status: 'imported', import_id: draft.id });
    expect(await project.values("concat_ws(' ', code, species, height, ST_AsText(geom))")).toEqual([
      'A oak 12 POINT(3 43)',
      'C plane 35 POINT(3.2 43)',
      'D elm 5 POINT(4.5 44.5)',
    ]);
    expect(await draft.read()).toMatchObject({ status: 'imported', outcome: { report: imported.body.report } });
    expect(await site.count(`qgs_actions.draft_parts WHERE draft_id = '${draft.id}'`)).toBe(0);
    expect((await draft.post('import')).status).toBe(409);

    const [entry] = (await project.get('action/imports')).body.imports;
    expect(entry).toMatchObject({ file_checksum: createHash('sha256').update(FAULTY).digest('hex'), edit_count: 4 });
    const recorded = await site.request(entry.links.find(({ rel }) => rel === 'edits').href);
    expect(recorded.body.edits).toMatchObject(edits.with(0, { line: 2, header: 'height', value: '12' }));
  });

  test('edits apply in their order, and are undone from the last', async () => {
    const draft = await newDraft(site, await trees(), FAULTY);
    const species = async () => (await draft.rows()).rows.map(({ cells }) => cells[1]);
    await draft.edit(
      cell(2, 1, 'Platan'),
      { kind: 'replace', column: 1, from: 'Platan', to: null },
      cell(3, 1, 'Platan'),
    );
    expect(await species()).toEqual([null, 'Platan', null, 'elm']);
    await draft.patch({ undo: 2 });
    expect(await species()).toEqual(['Platan', 'Platan', 'Platan', 'elm']);
    expect((await draft.rows()).rows[0].original).toEqual({ 1: 'oak' });
    const { body } = await draft.edit({ kind: 'leave_out', line: 5 }, { kind: 'keep', line: 5 });
    expect(body.report.rows).toBe(4);
  });

  test('a typed value that is one of the missing_values empties its cell', async () => {
    const project = await trees({ missing_values: ['NA', '-9999'], rules: [] });
    const draft = await newDraft(site, project, csv('A,oak,1,3,43'));
    await draft.edit(cell(2, 2, '-9999'), { kind: 'replace', column: 1, from: 'oak', to: 'NA' });
    await draft.post('import');
    expect(await project.stored('species, height')).toEqual([{ species: null, height: null }]);
  });

  test('a row that was left out is not deleted when the action has begun to synchronise', async () => {
    const upsert = { import_type: 'upsert', duplicate_check_fields: ['code'], max_missing: 1 };
    const project = await trees({ ...upsert, missing_rows: 'report' });
    const file = csv('A,oak,1,3,43', 'B,elm,2,3.1,43');
    await project.import(file);
    const draft = await newDraft(site, project, file);
    await draft.edit({ kind: 'leave_out', line: 3 });
    const actionFile = join(site.folder, 'projects/main', `${project.name}.qgs.action`);
    writeFileSync(actionFile, readFileSync(actionFile, 'utf8').replace('"report"', '"delete"'));
    await until(async () => (await project.validate(csv('A,oak,1,3,43'))).body.report.deleted === 1);

    expect((await draft.post('import')).body.errors.detail).toMatch(/The action has changed/);
    expect(await project.values('code')).toEqual(['A', 'B']);
    await draft.patch({ undo: 1 });
    expect((await draft.post('import')).body.report).toMatchObject({ unchanged: 2, deleted: 0 });
  });

  test('a request with one impossible edit changes nothing', async () => {
    const draft = await newDraft(site, await trees(), `${FAULTY}\nE,too,few`);
    const impossible = [
      cell(1, 0, 'a'),
      cell(2, 5, 'a'),
      cell(2, 0, 'a\0'),
      cell(6, 0, 'a'),
      move(2, 200, 0),
      { kind: 'x' },
    ];
    for (const edit of impossible) expect((await draft.edit(cell(2, 2, '1'), edit)).status, edit).toBe(400);
    expect((await draft.patch({ undo: 1 })).status).toBe(400);
    expect((await draft.patch({ settings: { shet: 'a' } })).body.errors.detail).toMatch(/sheet/);
    expect((await draft.patch({ revision: 7 })).status).toBe(409);
    expect(await draft.read()).toMatchObject({ revision: 1, edits: [] });
  });

  test('a setting mends a file that cannot be read, but never moves edits to other cells', async () => {
    const draft = await newDraft(site, await trees(), FAULTY, { source_srid: 99_999 });
    expect(draft.made.body.errors.detail).toMatch(/99999/);
    expect((await draft.patch({ settings: {}, edits: [cell(2, 2, '1')] })).body.report.invalid).toBe(1);
    expect((await draft.patch({ settings: { delimiter: ';' } })).status).toBe(409);
    expect((await draft.patch({ settings: { skip_lines: [2] } })).body.errors.detail).toMatch(/Line 2 has edits/);
  });

  test.each([
    ['two columns with decimal commas', 'code;longitude;latitude\nA;700000,5;6600000,5', { decimal: ',' }, 0],
    ['a pair', 'code;latlon\nA;6600000,5 700000,5', { decimal: ',' }, 0],
    ['WKT with a Z', 'code;wkt\nA;POINT Z (700000 6600000 12.5)', {}, 12.5],
    ['both columns and WKT', 'code;longitude;latitude;wkt\nA;700000;6600000;POINT(700000 6600000)', {}, 0],
    ['empty cells', 'code;longitude;latitude\nA;;', {}, 0],
  ])('a point given as %s in another CRS is moved', async (_, content, fields, z) => {
    const columns = 'id serial PRIMARY KEY, code text, geom geometry(PointZ, 2154)';
    const project = await site.importer(columns, { target_fields: ['code'], source_srid: 2154 });
    const draft = await newDraft(site, project, content, fields);
    await draft.edit(move(2, 3.5, 44.25));
    expect((await draft.post('import')).body.report.status).toBe('imported');
    expect(await project.values('ST_AsText(ST_Transform(geom, 4326), 7)')).toEqual([`POINT Z (3.5 44.25 ${z})`]);
  });

  test("an edit replaces a workbook's error, its padded number and its decimal sign", async () => {
    const project = await trees({ geometry_source: 'none' });
    const rows = [
      ['code', 'species', 'height'],
      [['s="2"', '<v>7</v>'], ['t="e"', '<v>#N/A</v>'], 1.234],
      [['s="2"', '<v>8</v>'], 'elm', 1.234],
    ];
    const draft = await newDraft(site, project, workbook({ trees: rows }), { decimal: ',' });
    expect((await draft.rows()).rows[0].problems).toMatchObject([{ code: 'unreadable_cell', columns: [1] }]);
    await draft.edit({ kind: 'replace', column: 0, from: '00007', to: 'A' }, cell(2, 1, 'oak'), cell(2, 2, '2,5'));
    await draft.post('import');
    expect(await project.values("concat_ws(' ', code, species, height)")).toEqual(['A oak 2.5', '00008 elm 1.234']);
  });

  test('a column names its field and its list, and a label is typed as in a file', async () => {
    const xml = formXml({ species: { alias: 'Kind', widget: 'ValueMap', config: { map: [{ Oak: 'QU' }] } } });
    const project = await trees({ form: 'enforce' }, { layer: { xml } });
    const draft = await newDraft(site, project, 'code,Kind,height,longitude,latitude,note\nA,Oka,1,3,43,x');
    const { columns } = draft.made.body;
    expect(columns[1]).toMatchObject({ header: 'Kind', field: 'species', title: 'Kind', has_list: true });
    expect(columns[5]).toEqual({ header: 'note' });
    expect((await draft.rows()).rows[0].problems).toMatchObject([{ columns: [1] }]);
    await draft.edit(cell(2, 1, 'Oak'));
    await draft.post('import');
    expect(await project.values('species')).toEqual(['QU']);
  });

  test('a polygon is shown with its shape, and is not moved', async () => {
    const project = await site.importer('id serial PRIMARY KEY, geom geometry(Geometry, 4326)', { target_fields: [] });
    const draft = await newDraft(site, project, 'wkt\n"POLYGON((1 1,3 1,3 3,1 1))"\nPOINT(5 5)');
    expect((await draft.edit(move(2, 3, 43))).body.errors.detail).toMatch(/not a single point/);
    const { positions, shapes } = (await draft.get('/positions')).body;
    expect(positions).toEqual([
      [2, 'inserted', 0, 2, 2],
      [3, 'inserted', 0, 5, 5],
    ]);
    expect(Object.entries(shapes)).toMatchObject([['2', { type: 'Polygon' }]]);
  });
});

describe('rows', () => {
  test('each has its problems by cell, and they are filtered and found by line', async () => {
    const draft = await newDraft(site, await trees(), FAULTY);
    const { rows, total } = await draft.rows();
    expect(total).toBe(4);
    expect(rows[0]).toMatchObject({
      change: 'invalid',
      cells: ['A', 'oak', 'x', '3', '43'],
      problems: [{ code: 'invalid_number', columns: [2] }],
      geometry: { type: 'Point', coordinates: [3, 43] },
    });
    expect(rows[1].problems[0]).toMatchObject({ label: 'At most 60 m', severity: 'error', columns: [2] });
    const check = draft.made.body.checks.find(({ code }) => code === 'tall').id;
    expect(linesOf(await draft.rows({ check }))).toEqual([3, 4]);
    expect(linesOf(await draft.rows({ rule: 'low' }))).toEqual([3]);
    expect(linesOf(await draft.rows({ change: 'inserted', problems: true }))).toEqual([4]);
    expect(await draft.rows({ line: 5, limit: 2 })).toMatchObject({
      index: 3,
      offset: 2,
      rows: [{ line: 4 }, { line: 5 }],
    });
    expect((await draft.rows({ line: 5, rule: 'low' })).index).toBe(null);
    expect((await draft.get('/rows', { change: 'new' })).status).toBe(400);
    expect((await draft.get('/rejected')).text).toMatch(/At most 60 m,B,Platan/);
  });

  test('an update shows old values, moves and the rows that the file lacks, but no hidden field', async () => {
    const settings = {
      import_type: 'upsert',
      duplicate_check_fields: ['code'],
      missing_rows: 'delete',
      max_missing: 1,
    };
    const project = await trees(settings, {
      layer: { xml: '<excludeAttributesWMS><attribute>species</attribute></excludeAttributesWMS>' },
    });
    await project.import(csv('A,secret,1,3,43', 'B,elm,2,3.1,43', 'Z,secret,3,3.2,43'));
    const draft = await newDraft(site, project, csv('A,oak,,3,43.001', 'B,elm,2,3.1,43', 'N,ash,4,3.4,43'));
    const { body, text } = await draft.get('/rows');
    expect(body.rows).toMatchObject([
      { change: 'updated', id: 'A', fields: { height: { old: 1, new: null } }, old_geometry: { coordinates: [3, 43] } },
      { change: 'unchanged' },
      { change: 'inserted' },
      {
        change: 'deleted',
        line: -1,
        id: 'Z',
        cells: ['Z', null, '3', null, null],
        geometry: { coordinates: [3.2, 43] },
      },
    ]);
    expect(body.rows[0].moved_m).toBeCloseTo(111, 0);
    expect(text).not.toMatch(/secret/);
    expect((await draft.get('/positions', { change: 'updated,deleted' })).body.positions).toEqual([
      [2, 'updated', 0, 3, 43.001, 3, 43],
      [-1, 'deleted', 0, 3.2, 43],
    ]);
    expect((await draft.get('/changes')).text).toMatch(/updated,2,A,height,1,,/);
    expect((await draft.edit({ kind: 'leave_out', line: 3 })).body.errors.detail).toMatch(/count as missing/);
  });

  test('a row that only lies near another is not said to be in the table', async () => {
    const file = csv('A,oak,1,3,43', 'B,elm,2,3.00001,43');
    const problemsOf = async (draft) =>
      (await draft.rows()).rows.map(({ change, problems }) => [change, ...problems.map(({ code }) => code)].join());
    const rejecting = await newDraft(site, await trees({ duplicate_distance: 3 }), file);
    expect(await problemsOf(rejecting)).toEqual(['invalid,near_duplicate', 'invalid,near_duplicate']);
    expect((await rejecting.get('/rejected')).text).toMatch(/m from B, on line 3\)"?,A,oak/);
    const skipping = await newDraft(site, await trees({ duplicate_distance: 3, on_duplicate: 'skip' }), file);
    expect(await problemsOf(skipping)).toEqual(['inserted', 'skipped,near_duplicate']);
  });

  test('a duplicate that the action skips is no error', async () => {
    const project = await trees({ on_duplicate: 'skip' });
    await project.import(csv('A,oak,1,3,43'));
    const draft = await newDraft(site, project, csv('A,oak,1,3,43', 'B,oak,1,3,43'));
    expect(draft.made.body.counts).toMatchObject({ skipped: 1, inserted: 1, invalid: 0 });
  });
});

describe('keeping', () => {
  test('a sender who has left a group no longer reads its rows through a draft', async () => {
    const cfg = { loginFilteredLayers: { target: { layerId: 'target', filterAttribute: 'species' } } };
    const project = await trees({ import_type: 'update', duplicate_check_fields: ['code'] }, { cfg });
    await site.script(`INSERT INTO ${project.table} (code, species, height) VALUES ('A', 'oak', 1)`);
    const draft = await newDraft(site, project, csv('A,oak,2,3,43'), { headers: as('pia', 'publishers', 'oak') });
    expect((await draft.rows()).rows[0].fields.height).toEqual({ old: 1, new: 2 });
    const { rows } = await draft.rows({}, as('pia', 'publishers'));
    expect([rows[0].change, rows[0].fields]).toEqual(['invalid', undefined]);
  });

  test('a draft belongs to its user', async () => {
    const project = await trees();
    const draft = await newDraft(site, project, FAULTY);
    const other = as('paul', 'publishers');
    for (const part of ['', '/rows', '/positions', '/preview', '/rejected', '/changes']) {
      expect((await draft.get(part, {}, other)).status).toBe(403);
    }
    expect((await draft.delete(other)).status).toBe(403);
    expect((await project.get('action/drafts', {}, other)).body.drafts).toEqual([]);
    expect((await project.get('action/drafts')).body.drafts).toMatchObject([{ id: draft.id, file_name: 'rows.csv' }]);
    expect((await draftAt(site, await trees(), draft.id).get()).status).toBe(404);
    expect((await draft.get('/rows', {}, as('pia'))).status).toBe(403);
    expect((await draft.delete(as('pia'))).status).toBe(200);
    expect((await draft.get('', {}, ADMIN)).body.errors.code).toBe('draft_not_found');
  });

  test('a file of several parts is read again when the local copy is gone', async () => {
    const lines = Array.from({ length: 3000 }, (_, at) => `T${at},${'é'.repeat(200)},1,3,43`);
    const draft = await newDraft(site, await trees(), csv(...lines));
    await draft.edit(cell(3001, 2, '70'));
    await site.runtime.drafts.workspaces.close();
    expect((await draft.rows({ change: 'invalid' })).rows).toMatchObject([{ line: 3001, original: { 2: '1' } }]);
    expect((await draft.rows({ offset: 2000, limit: 1000 })).rows.map(({ cells }) => cells.join())).toEqual(
      lines.slice(2000).with(-1, lines[2999].replace(',1,', ',70,')),
    );
    expect((await draft.get('/positions')).body.positions).toHaveLength(3000);
  });

  async function withLimits(limits, work) {
    const usual = { ...site.runtime.settings.limits };
    Object.assign(site.runtime.settings.limits, limits);
    await work().finally(() => Object.assign(site.runtime.settings.limits, usual));
  }

  test('each user has a quota, which expired drafts do not fill', async () => {
    const project = await trees();
    const send = (login, content = FAULTY) => newDraft(site, project, content, { headers: as(login, 'publishers') });
    await withLimits({ drafts: 1, draft_bytes: 200 }, async () => {
      const first = await send('quentin');
      expect((await send('quentin')).made.body.errors.detail).toMatch(/already have 1 draft/);
      expect((await send('rosa', FAULTY.repeat(3))).made.body.errors.detail).toMatch(/draft_bytes/);
      await site.rows('UPDATE qgs_actions.drafts SET expires_at = now() WHERE id = $1', [first.id]);
      expect((await first.get()).status).toBe(404);
      expect((await send('quentin')).made.status).toBe(201);
      expect(await site.count(`qgs_actions.draft_parts WHERE draft_id = '${first.id}'`)).toBe(0);
    });
  });

  test('rows and positions stay within answer_bytes', async () => {
    const lines = Array.from({ length: 200 }, (_, at) => `T${at},${'a'.repeat(at === 150 ? 9000 : 9)},1,3,43`);
    const draft = await newDraft(site, await trees(), csv(...lines));
    await withLimits({ answer_bytes: 8000 }, async () => {
      const window = await draft.get('/rows');
      expect(window.text.length).toBeLessThan(8000);
      expect(window.body.rows.length).toBeGreaterThan(5);
      expect((await draft.rows({ offset: 150 })).rows).toMatchObject([{ line: 152, trimmed: true }]);
      const positions = await draft.get('/positions');
      expect(positions.text.length).toBeLessThan(8000);
      expect(positions.body.trimmed).toBe(true);
    });
  });
});

describe('importing', () => {
  const GOOD = csv('A,oak,1,3,43');

  async function slowTrees(seconds) {
    await site.script(`CREATE OR REPLACE FUNCTION linger(p json) RETURNS json LANGUAGE sql AS
      $$ SELECT '{}'::json FROM pg_sleep((p ->> 'seconds')::float) $$`);
    return trees({}, { action: { function: 'public.linger', options: { seconds } } });
  }

  function reaches(draft, status) {
    return until(async () => {
      const document = await draft.read(ASYNC);
      return document.status === status && document;
    });
  }

  test('it goes on when its client leaves, and a second request writes nothing', async () => {
    const project = await slowTrees(1.5);
    const draft = await newDraft(site, project, GOOD);
    const leaving = new AbortController();
    const first = draft.post('import', {}, PUBLISHER, leaving.signal).catch(() => 'left');
    expect((await reaches(draft, 'importing')).progress).toBeDefined();
    leaving.abort();
    expect(await first).toBe('left');
    for (const refused of [draft.post('import'), draft.edit(cell(2, 2, '2')), draft.delete()]) {
      expect((await refused).status).toBe(409);
    }
    const { outcome } = await reaches(draft, 'imported');
    expect(outcome.links.map(({ rel }) => rel)).toContain('undo');
    expect(await site.count(project.table)).toBe(1);
  });

  test.skipIf(!postgresUrl)('another server follows it, cancels it, and sees later edits', async () => {
    const project = await slowTrees(60);
    const draft = await newDraft(site, project, GOOD);
    const elsewhere = draftAt(await site.serve(), project, draft.id);
    expect((await elsewhere.rows()).rows[0].cells[2]).toBe('1');
    expect((await draft.post('import', {}, ASYNC)).body.status).toBe('importing');
    await elsewhere.post('cancel');
    expect((await reaches(elsewhere, 'open')).errors.code).toBe('cancelled');
    expect(await site.count(project.table)).toBe(0);
    await draft.edit(cell(2, 2, '2'));
    expect((await elsewhere.rows()).rows[0].cells[2]).toBe('2');
  });

  test.skipIf(!postgresUrl)('a server that is killed while it imports leaves the draft and its edits', async () => {
    const project = await slowTrees(2);
    const server = await site.spawnServer();
    const draft = await newDraft(server, project, GOOD);
    await draft.edit(cell(2, 2, '7'));
    expect((await draft.post('import', {}, ASYNC)).body.status).toBe('importing');
    await server.stop('SIGKILL');
    const survivor = draftAt(await site.serve({ jobs: { lost_after_seconds: 2 } }), project, draft.id);
    expect((await reaches(survivor, 'open')).errors.code).toBe('worker_lost');
    expect(await project.values('height')).toEqual([]);
    await survivor.post('import');
    expect(await project.values('height')).toEqual([7]);
  });

  test('after its server has died, the history tells whether it was written', async () => {
    const project = await trees();
    const lose = ({ id }) =>
      site.rows(
        `UPDATE qgs_actions.drafts SET status = 'importing', former_status = 'open', claim = id, outcome = NULL,
           heartbeat_at = now() - interval '1 hour' WHERE id = $1`,
        [id],
      );
    const draft = await newDraft(site, project, GOOD);
    await lose(draft);
    expect(await draft.read()).toMatchObject({ status: 'open', errors: { code: 'worker_lost' } });
    await draft.post('import');
    await lose(draft);
    expect(await draft.read()).toMatchObject({ status: 'imported', outcome: { report: { inserted: 1 } } });
  });

  test('the history is filtered by the clicked feature', async () => {
    await site.script(`CREATE TABLE hydrants (id int PRIMARY KEY); INSERT INTO hydrants VALUES (1), (2);
      CREATE TABLE visits (id serial PRIMARY KEY, hydrant int, flow int)`);
    const settings = { layer: 'visits', target_fields: ['flow'], parent_field: 'hydrant' };
    const project = site.addProject({
      layers: ['hydrants', 'visits'].map((name) => ({ name, geom: '' })),
      actions: [{ name: 'import', type: 'import', scope: 'feature', layers: ['hydrants'], import: settings }],
    });
    await project.upload('import', 'flow\n5', { featureId: 1 });
    await project.upload('import', 'flow\nx', { featureId: 1 });
    const draft = await newDraft(site, project, 'flow\n6', { featureId: 2 });
    expect((await project.get('action/drafts', { featureId: 1 })).body.drafts).toEqual([]);
    await draft.post('import');
    const historyOf = async (featureId) =>
      (await project.get('action/imports', { featureId, actionLayerId: 'hydrants' })).body;
    expect(await historyOf(1)).toMatchObject({ imports: [{ feature_id: '1' }], rejected: [{ feature_id: '1' }] });
    expect(await historyOf(2)).toMatchObject({ imports: [{ id: draft.id, feature_id: '2' }], rejected: [] });
  });
});
