import { beforeAll, describe, expect, test } from 'vitest';
import { PUBLISHER } from './support/client.ts';
import { ASYNC, addWork, attribute, execute, jobEnd } from './support/jobs.ts';
import { useSite } from './support/site.ts';

const site = useSite({ server: { workers: 1 } });
const NOTE = 'main.work:note';
const read = (path, language) => site.request(path, { headers: { ...PUBLISHER, 'Accept-Language': language } });
let project;

beforeAll(async () => {
  project = await addWork(site);
});

describe('a job that an English speaker sent, and that failed', () => {
  let id;
  beforeAll(async () => {
    const answer = await execute(site, NOTE, { inputs: { seconds: 60 } }, PUBLISHER, '?TIMEOUT=1');
    id = answer.headers.get('x-job-id');
  });

  test.each([
    ['fr', 'Le travail a été arrêté après 1 s', 'Échouée'],
    ['de', 'Die Arbeit wurde nach 1 s gestoppt', 'Fehlgeschlagen'],
  ])('is read in %s through every protocol', async (language, message, status) => {
    const paths = [
      `/jobs/${id}`,
      `/jobs/${id}/results`,
      `/status/${id}`,
      `/ows/?service=WPS&request=GetResults&uuid=${id}`,
    ];
    for (const path of paths) {
      const { text, headers } = await read(path, language);
      expect(text).toContain(message);
      expect(text).not.toMatch(/was stopped|\bTime\b/);
      expect(headers.get('vary')).toContain('Accept-Language');
    }
    const page = (await read('/jobs.html', language)).text.replace(/<[^>]*>/g, ' ');
    expect([page.includes(message), page.includes(status)]).toEqual([true, true]);
    expect(page).not.toMatch(/\b(failed|Jobs|Process|Created|Files|Log|Dismiss|Erase|stopped)\b/);
  });

  test('still shows a message that was stored as a plain text', async () => {
    await site.rows('UPDATE qgs_actions.jobs SET wording = NULL WHERE id = $1', [id]);
    const { message, exception } = (await read(`/jobs/${id}`, 'fr')).body;
    expect([message, exception.detail]).toEqual(Array(2).fill('The work was stopped after 1 s and rolled back.'));
  });
});

test('a rejected import’s job gives the report that the action route gives, in each reader’s language', async () => {
  const file = 'text,size\nrefused,x';
  const { jobID } = (await project.upload('import', file, { headers: ASYNC })).body;
  await jobEnd(site, jobID);
  const summaries = new Set();
  for (const language of ['en', 'fr', 'de']) {
    const direct = (await project.upload('import', file, { headers: { ...PUBLISHER, 'Accept-Language': language } }))
      .body;
    const stored = (await read(`/jobs/${jobID}/results`, language)).body;
    expect([stored.report, stored.messages, stored.features]).toEqual([
      direct.report,
      direct.messages,
      direct.features,
    ]);
    expect(direct.errors).toMatchObject(stored.errors);
    expect((await read(`/jobs/${jobID}`, language)).body.message).toBe(direct.errors.detail);
    summaries.add(direct.errors.detail);
  }
  expect(summaries.size).toBe(3);
});

test('a result file has the size that its job lists, in each language', async () => {
  const { jobID } = (await project.upload('import', 'text,size\né,x\nb,y', { headers: ASYNC })).body;
  await jobEnd(site, jobID);
  for (const language of ['en', 'de']) {
    const { text, body, headers } = await read(`/jobs/${jobID}/files/result.json`, language);
    const [listed] = (await read(`/jobs/${jobID}/files`, language)).body.files;
    expect([listed.length, Number(headers.get('content-length'))]).toEqual(Array(2).fill(Buffer.byteLength(text)));
    expect(body.features).toHaveLength(2);
  }
});

test('WPS takes its own parameter for the language, and leaves an editor’s title as it is', async () => {
  const describeIn = (tag) =>
    read(`/ows/?service=WPS&request=DescribeProcess&version=1.0.0&identifier=${NOTE}&language=${tag}`, 'fr');
  const { text } = await describeIn('de-DE');
  expect(attribute(text, 'xml:lang')).toBe('de-DE');
  expect(text).toMatch(/Write &lt;a&gt; &amp; wait[\s\S]*<ows:Title>Ergebnis</);
  expect((await describeIn('es')).text).toContain('« language » est incorrect');
});

test('a refused input is explained in the reader’s language', async () => {
  const { body } = await execute(site, NOTE, { inputs: { secnds: 1 } }, { ...PUBLISHER, 'Accept-Language': 'de' });
  expect(body.detail).toBe('„secnds“ gehört nicht zu den „inputs“ von main.work:note. Meinten Sie „seconds“?');
});

test('CORS and the language are both named in Vary', async () => {
  const shared = await site.serve({ server: { workers: 0, cors_origins: ['https://maps.example.org'] } });
  for (const path of ['/processes', '/processes/none']) {
    const { headers } = await shared.request(path, { headers: { Origin: 'https://maps.example.org' } });
    expect(headers.get('vary').split(', ').sort()).toEqual(['Accept-Language', 'Origin']);
  }
});

describe('the action call', () => {
  const call = (json) => site.request(project.path('action/service'), { json: { name: 'note', ...json } });

  test.each([
    [{ layerId: [] }, '"layerId" must be a text.'],
    [{ partial: 'perhaps' }, '"partial" must be'],
    [{ options: [1] }, '"options" must be a JSON object.'],
    [{ name: null }, 'Name the action'],
  ])('refuses %j', async (fields, message) => {
    const { status, body } = await call(fields);
    expect([status, body.errors.detail]).toEqual([400, expect.stringContaining(message)]);
  });

  test('takes what Lizmap’s client and forms send for nothing', async () => {
    expect((await call({ layerId: null, featureId: '', options: [], partial: 0, validate_only: 'FALSE' })).status).toBe(
      200,
    );
  });

  test('is described in the OpenAPI document, with the reading settings', async () => {
    const { ActionCall, ActionUpload } = (await site.request('/api')).body.components.schemas;
    expect(ActionCall.required).toEqual(['name']);
    expect(ActionCall.properties.partial.anyOf).toContainEqual({ type: 'boolean' });
    expect(Object.keys(ActionUpload.properties)).toEqual(expect.arrayContaining(['file', 'featureId', 'source_srid']));
  });
});
