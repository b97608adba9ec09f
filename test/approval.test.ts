import { expect, test } from 'vitest';
import { ADMIN, as, PUBLISHER } from './support/client.ts';
import { draftAt, newDraft } from './support/drafts.ts';
import { formXml } from './support/forms.ts';
import { ASYNC, execute, executeXml, jobEnd } from './support/jobs.ts';
import { postgresUrl } from './support/needs.ts';
import { useSite } from './support/site.ts';

const site = useSite({ server: { workers: 1 } });
const REVIEWER = as('rita', 'reviewers');
const SETTINGS = {
  target_fields: ['code', 'size', 'zone'],
  import_type: 'upsert',
  duplicate_check_fields: ['code'],
  allow_partial: true,
  approval_groups: ['reviewers'],
};
const csv = (...lines) => ['code,size,zone', ...lines].join('\n');

async function reviewed(options) {
  const columns = 'id serial PRIMARY KEY, code text, size int CHECK (size < 100), zone text';
  const project = await site.importer(columns, SETTINGS, options);
  await site.script(`INSERT INTO ${project.table} (code, size, zone) VALUES ('A', 1, 'north')`);
  async function submit(content, fields) {
    const { status, body } = await project.import(content, fields);
    expect([status, body.report.status]).toEqual([202, 'pending']);
    return draftAt(site, project, body.report.draft_id);
  }
  return { ...project, submit, sizes: () => project.values('size') };
}

test('every entrance ends in a pending draft, also for an administrator', async () => {
  const project = await reviewed();
  const file = csv('B,2,north');
  const process = `main.${project.name}:import`;
  await project.submit(file, { headers: ADMIN });

  const job = await project.import(file, { headers: ASYNC });
  await jobEnd(site, job.body.jobID);
  expect((await site.request(`/jobs/${job.body.jobID}/results`)).text).toMatch(/"status":"pending".*"draft_id"/);
  expect((await execute(site, process, { inputs: { file } })).text).toMatch(/"status":"pending"/);
  const wps = await site.request('/ows', { method: 'POST', body: executeXml(process, { file }) });
  expect(wps.text).toMatch(/ProcessSucceeded.*waits for approval/s);
  expect((await (await newDraft(site, project, file)).post('import')).status).toBe(202);

  expect((await project.import(csv('B,x,north'))).status).toBe(422);
  expect((await project.import(file, { validate_only: true })).body.report.status).toBe('valid');
  expect((await project.get('action/drafts', {}, REVIEWER)).body).toMatchObject({ drafts: [], to_approve_count: 5 });
  expect((await project.get('action/drafts')).body.to_approve_count).toBe(0);
  expect(await project.sizes()).toEqual([1]);
  expect((await project.get('action/imports')).body.imports).toEqual([]);
});

test('only another member of the groups decides, two approvals write once, and the history names both', async () => {
  const project = await reviewed();
  const both = as('pia', 'publishers', 'reviewers');
  const draft = await project.submit(csv('A,5,north', 'B,2,north'));
  expect((await draft.post('approve', {}, both)).body.errors.detail).toMatch(/your own draft/);
  expect((await draft.post('approve', {}, ADMIN)).status).toBe(403);
  expect((await draft.patch({ edits: [{ kind: 'leave_out', line: 2 }] })).status).toBe(409);
  expect((await draft.patch({}, REVIEWER)).status).toBe(403);
  expect((await draft.post('import')).status).toBe(409);
  expect((await draft.rows({}, REVIEWER)).rows[0].fields).toEqual({ size: { old: 1, new: 5 } });

  const approvals = [REVIEWER, REVIEWER].map((headers) => draft.post('approve', { comment: 'Fine' }, headers));
  expect((await Promise.all(approvals)).map(({ status }) => status).sort()).toEqual([200, 409]);
  expect(await project.sizes()).toEqual([5, 2]);
  expect((await project.get('action/imports')).body.imports).toMatchObject([
    { login: 'pia', approved_by: 'rita', approval_comment: 'Fine' },
  ]);
  expect((await project.get('action/drafts')).body.drafts).toMatchObject([{ status: 'imported', comment: 'Fine' }]);
});

test('an approval is refused until the approver has seen the changes as they now are', async () => {
  const project = await reviewed();
  const draft = await project.submit(csv('A,5,north'));
  const { digest } = await draft.read(REVIEWER);
  await site.script(`UPDATE ${project.table} SET size = 3`);
  const refusal = async (json) => (await draft.post('approve', json, REVIEWER)).body.errors?.code;
  expect(await refusal({ comment: 'Fine' })).toBe('changes_differ');
  expect(await draft.read(PUBLISHER)).toMatchObject({ status: 'pending', decided_by: null, comment: null });
  expect(await refusal({})).toBe('changes_differ');
  expect((await draft.read(REVIEWER)).report.changes[0].fields.size.old).toBe(3);
  expect(await refusal({ digest })).toBe('changes_differ');
  expect(await project.sizes()).toEqual([3]);
  expect(await refusal({})).toBe(undefined);
  expect(await project.sizes()).toEqual([5]);
});

test('a value that is new at each check does not stand in the way, but one more row to delete does', async () => {
  const xml = formXml({ stamp: { default: 'uuid()', onUpdate: true } });
  const settings = { ...SETTINGS, form: 'enforce', missing_rows: 'delete', max_missing: 1 };
  const columns = 'id serial PRIMARY KEY, code text, size int, zone text, stamp text';
  const project = await site.importer(columns, settings, { layer: { xml } });
  const add = (code) => site.rows(`INSERT INTO ${project.table} (code) VALUES ($1)`, [code]);
  await add('A');
  await add('Y');
  const draft = draftAt(site, project, (await project.import(csv('A,5,north'))).body.report.draft_id);
  await add('Z');
  expect((await draft.post('approve', {}, REVIEWER)).body.errors.code).toBe('changes_differ');
  expect((await draft.read(REVIEWER)).counts).toMatchObject({ updated: 1, deleted: 2 });
  expect((await draft.post('approve', {}, REVIEWER)).status).toBe(200);
  expect(await project.stored('size, length(stamp) AS stamp')).toEqual([{ size: 5, stamp: 38 }]);
});

test('a rejected draft goes back with its comment, and is corrected and sent again', async () => {
  const project = await reviewed();
  const draft = await newDraft(site, project, csv('B,2,north'));
  expect((await draft.get('', {}, REVIEWER)).status).toBe(403);
  await draft.post('import');
  const { digest } = await draft.read(REVIEWER);
  await draft.post('reject', { comment: 'It is 3' }, REVIEWER);
  expect(await draft.read()).toMatchObject({ status: 'rejected', decided_by: 'rita', comment: 'It is 3' });
  expect((await draft.post('approve', {}, REVIEWER)).status).toBe(409);

  await draft.edit({ kind: 'cell', line: 2, column: 1, value: '3' });
  expect((await draft.post('import')).status).toBe(202);
  expect((await draft.post('approve', { digest }, REVIEWER)).status).toBe(409);
  expect((await draft.post('approve', {}, REVIEWER)).status).toBe(200);
  expect(await project.sizes()).toEqual([1, 3]);
});

test('a partial import is approved without the rows that the table refuses', async () => {
  const project = await reviewed();
  const draft = await project.submit(csv('B,2,north', 'C,500,north'), { partial: true });
  expect((await draft.post('approve', {}, REVIEWER)).body.report).toMatchObject({ status: 'partial', skipped: 1 });
  expect(await project.sizes()).toEqual([1, 2]);
});

test('an approver does not get the rows that a login filter hides from them', async () => {
  const filter = { layerId: 'target', filterAttribute: 'zone', filterPrivate: 'False' };
  const project = await reviewed({ cfg: { loginFilteredLayers: { target: filter } } });
  const draft = await project.submit(csv('A,5,north'), { headers: as('pia', 'publishers', 'north') });
  const southern = as('sven', 'reviewers', 'south');
  const document = await draft.read(southern);
  expect([document.errors.code, document.report]).toEqual(['forbidden', undefined]);
  for (const part of ['/rows', '/positions', '/changes'])
    expect((await draft.get(part, {}, southern)).status).toBe(403);
  expect((await draft.post('approve', {}, southern)).status).toBe(403);
  expect((await draft.post('approve', {}, as('nora', 'reviewers', 'north'))).status).toBe(200);
});

test.skipIf(!postgresUrl)('the operator lists, approves and rejects, and writes directly', async () => {
  const project = await reviewed();
  const name = `main/${project.name}`;
  const first = await project.submit(csv('A,5,north'));
  const second = await project.submit(csv('C,7,north'));
  expect((await site.cli(['drafts', 'list', name])).stdout).toMatch(new RegExp(`${first.id}.* pia .* pending`));
  expect((await site.cli(['drafts', 'show', name, first.id])).stdout).toMatch(/size.*1.*5/);
  expect((await site.cli(['drafts', 'approve', name, first.id, '--user', 'olga'])).stdout).toMatch(/1 .*updated/);
  await site.cli(['drafts', 'reject', name, second.id, '--comment', 'No']);
  expect(await second.read()).toMatchObject({ status: 'rejected', decided_by: 'operator', comment: 'No' });
  await site.cli(['run', name, 'import', '--file', site.write('direct.csv', csv('D,9,north'))]);
  expect(await project.sizes()).toEqual([5, 9]);
});
