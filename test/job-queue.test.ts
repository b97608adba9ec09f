import { beforeAll, expect, test } from 'vitest';
import { packagePath } from '../src/common/package-path.ts';
import { PUBLISHER } from './support/client.ts';
import { ASYNC, addWork, execute, jobEnd } from './support/jobs.ts';
import { until } from './support/processes.ts';
import { useSite } from './support/site.ts';

const site = useSite({
  server: { workers: 1 },
  jobs: { lost_after_seconds: 2 },
  processes: { modules: [packagePath('examples/text-provider.mjs')] },
});
const NOTE = 'main.work:note';
const IMPORT = 'main.work:import';
const LATER = { ...PUBLISHER, Prefer: 'delay=3600' };

beforeAll(() => addWork(site));

async function entryOf(id) {
  const [entry] = await site.rows('SELECT state::text, retry_count FROM qgs_actions_queue.job WHERE id = $1', [id]);
  return entry;
}

/** A job as a worker leaves it when it dies. */
async function orphan(processId, inputs, entryChange) {
  const { jobID } = (await execute(site, processId, { inputs }, LATER)).body;
  await site.script(`
    UPDATE qgs_actions.jobs SET status = 'running', attempt = 1, updated = now() - interval '1 hour' WHERE id = '${jobID}';
    ${entryChange} WHERE id = '${jobID}'`);
  return jobID;
}

test('pg-boss retries the import of a lost worker, but nothing else, and not for ever', async () => {
  const silent = "UPDATE qgs_actions_queue.job SET state = 'active', started_on = now() - interval '1 hour'";
  const removedByRelease = 'DELETE FROM qgs_actions_queue.job';
  const ids = [
    await orphan(IMPORT, { file: 'text,size\nretried,1' }, silent),
    await orphan(IMPORT, { file: 'text,size\nretried,2' }, removedByRelease),
    await orphan(IMPORT, { file: 'text,size\nretried,3' }, `${silent}, retry_count = 2`),
    await orphan(NOTE, { text: 'retried' }, silent),
    await orphan(NOTE, { text: 'retried' }, removedByRelease),
  ];
  const ends = await Promise.all(ids.map((id) => jobEnd(site, id)));
  expect(ends.map(({ status, exception }) => exception?.code ?? status)).toEqual([
    'successful',
    'successful',
    'worker_lost',
    'worker_lost',
    'worker_lost',
  ]);
  expect(await site.column("SELECT size FROM notes WHERE text = 'retried' ORDER BY size")).toEqual([1, 2]);
  expect(await entryOf(ids[0])).toEqual({ state: 'completed', retry_count: 1 });
});

test('a job that runs longer than a worker may be silent is not lost, and pg-boss cleans its entry up', async () => {
  const { jobID } = (await execute(site, NOTE, { inputs: { text: 'long', seconds: 5 } }, ASYNC)).body;
  expect((await jobEnd(site, jobID)).status).toBe('successful');
  expect(await entryOf(jobID)).toEqual({ state: 'completed', retry_count: 0 });
  await site.rows("UPDATE qgs_actions_queue.job SET completed_on = now() - interval '1 day' WHERE id = $1", [jobID]);
  await until(async () => !(await entryOf(jobID)));
  expect((await site.request(`/jobs/${jobID}/results`)).status).toBe(200);
});

test('the list of jobs is filtered before it is cut into pages', async () => {
  const headers = { ...LATER, 'X-Lizmap-User': 'lister' };
  const queue = async (id, inputs) => (await execute(site, id, { inputs }, headers)).body.jobID;
  const notes = [await queue(NOTE, {}), await queue(NOTE, {})];
  for (let count = 0; count < 3; count++) await queue('text:number-lines', { text: 'a' });
  const list = async (client, path) => (await client.request(path, { headers })).body;

  const first = await list(site, '/jobs?service=main&limit=1');
  const second = await list(site, first.links.find(({ rel }) => rel === 'next').href);
  expect([...second.jobs, ...first.jobs].map(({ jobID }) => jobID)).toEqual(notes);
  expect(second.links.map(({ rel }) => rel)).not.toContain('next');

  const strict = await site.serve({ server: { workers: 0 }, access: { repositories: { text: ['writers'] } } });
  expect((await list(strict, '/jobs?limit=2')).jobs.map(({ processID }) => processID)).toEqual([NOTE, NOTE]);
  expect((await list(site, '/jobs?datetime=../2001-01-01')).jobs).toEqual([]);
  expect((await list(site, '/jobs?minDuration=0')).jobs).toEqual([]);
  expect((await list(site, '/jobs?datetime=2001-01-01/..&status=accepted')).jobs).toHaveLength(5);
});

test.each(['Format=text/plain', 'Title=A', 'Abstract=B', 'Encoding=UTF-8', 'MimeType=text/plain@Schema=x'])(
  'WPS takes @%s for an attribute, not for part of the value',
  async (attribute) => {
    const query = `service=WPS&request=Execute&version=1.0.0&identifier=${NOTE}&RawDataOutput=result@${attribute}`;
    const { body } = await site.request(`/ows/?${query}&DataInputs=text=ada@example.org@${attribute}`);
    expect(body.features[0].properties.text).toBe('ada@example.org');
  },
);
