import { expect, test } from 'vitest';
import { ADMIN, as } from './support/client.ts';
import { ASYNC, execute, jobEnd } from './support/jobs.ts';
import { useSite } from './support/site.ts';

const site = useSite({ server: { workers: 1 } });
const importer = () => site.importer('id serial PRIMARY KEY, size int', { target_fields: ['size'] });
const historyOf = async (items, headers) => (await items.get('action/imports', {}, headers)).body;

test('the history lists rejected and failed imports apart, and no validation', async () => {
  const items = await importer();
  await items.validate('size\nmany');
  await items.import('size\nmany', { validate_only: true });
  await items.import('size\n1\nmany', { fileName: 'monday.csv' });
  await items.import('size\n"1', { fileName: 'tuesday.csv' });
  await items.import('size\n1', { fileName: 'wednesday.csv' });

  const { imports, rejected } = await historyOf(items);
  expect(imports).toMatchObject([{ file_name: 'wednesday.csv' }]);
  expect(rejected).toMatchObject([
    { file_name: 'tuesday.csv', code: 'unreadable_file', rows: null },
    { file_name: 'monday.csv', code: 'import_rejected', rows: 2, invalid: 1, login: 'pia', action: 'import' },
  ]);
  expect(rejected[1].detail).toContain('is not a number');
  expect((await items.undo(rejected[1].id)).status).toBe(404);

  const { stdout } = await site.cli(['imports', 'list', `main/${items.name}`]);
  expect(stdout).toMatch(
    /wednesday\.csv.*\n\nRejected, with nothing written:\n.*\n.*tuesday.*\n.*monday\.csv.*is not a number/,
  );
});

test('only the sender and administrators read the reason, each in their language', async () => {
  const items = await importer();
  await items.import('size\nmany');
  const reasonFor = async (headers) => (await historyOf(items, headers)).rejected[0].detail;
  expect(await reasonFor({ ...ADMIN, 'Accept-Language': 'fr' })).toContain('nombre');
  expect(await reasonFor(as('sam', 'publishers'))).not.toContain('size');
  expect((await items.get('action/imports', {}, as('visitor'))).status).toBe(403);
});

test('a job that is rejected leaves a trace too', async () => {
  const items = await importer();
  const { body } = await execute(site, `main.${items.name}:import`, { inputs: { file: 'size\nmany' } }, ASYNC);
  expect((await jobEnd(site, body.jobID)).status).toBe('failed');
  expect(await historyOf(items)).toMatchObject({ imports: [], rejected: [{ login: 'pia', invalid: 1 }] });
});

test('an action keeps its newest 200', async () => {
  const items = await importer();
  await items.import('size\nmany');
  await site.rows(
    `INSERT INTO qgs_actions.rejected_runs
     SELECT (jsonb_populate_record(run.*, jsonb_build_object('id', gen_random_uuid(), 'rejected_at', now() - age * interval '1 day'))).*
     FROM qgs_actions.rejected_runs run, generate_series(1, 250) age WHERE project = $1`,
    [items.name],
  );
  await items.import('size\nmany', { fileName: 'last.csv' });
  const { rejected } = await historyOf(items);
  expect([rejected.length, rejected[0].file_name]).toEqual([200, 'last.csv']);
});
