import { spawnSync } from 'node:child_process';
import { beforeAll, describe, expect, test } from 'vitest';
import { packagePath } from '../src/common/package-path.ts';
import { PUBLISHER } from './support/client.ts';
import { addWork, attribute, executeXml } from './support/jobs.ts';
import { available, hasSharedFiles } from './support/needs.ts';
import { xmlErrors } from './support/ogc-schemas.ts';
import { launch, until } from './support/processes.ts';
import { useSite } from './support/site.ts';

const PYTHON = '/usr/bin/python3';
const site = useSite({ server: { workers: 1 }, processes: { modules: [packagePath('examples/text-provider.mjs')] } });
const get = (query, headers) => site.request(`/ows/?SERVICE=WPS&${query}`, { headers });
const post = (body, headers = PUBLISHER) => site.request('/ows/', { method: 'POST', body, headers });
const NOTE = 'REQUEST=Execute&VERSION=1.0.0&IDENTIFIER=main.work:note';
const csv = (text) => [
  `<wps:Data><wps:ComplexData mimeType="text/csv"><![CDATA[${text}]]></wps:ComplexData></wps:Data>`,
];
const STORED = `<wps:ResponseDocument storeExecuteResponse="true" status="true" lineage="true">
  <wps:Output asReference="true"><ows:Identifier>result</ows:Identifier></wps:Output></wps:ResponseDocument>`;

/** Polls as OWSLib does, with nothing but the address. */
function ended({ text }) {
  return until(async () => {
    const answer = await site.request(attribute(text, 'statusLocation'), { headers: {} });
    return /ProcessSucceeded|ProcessFailed/.test(answer.text) && answer;
  });
}

beforeAll(() => addWork(site));

describe('WPS', () => {
  test.runIf(hasSharedFiles())('answers in the standard’s schemas', async () => {
    const accepted = await post(
      executeXml('main.work:import', { layer: 'notes', file: csv('text,size\nschema,1') }, STORED),
    );
    const answers = [
      await get('request=getcapabilities'),
      await get('REQUEST=DescribeProcess&VERSION=1.0.0&IDENTIFIER=all'),
      await get(`${NOTE}&DATAINPUTS=text=%3C%01%26`),
      await post(executeXml('text:number-lines', { text: csv('a') })),
      accepted,
      await ended(accepted),
      await ended(await post(executeXml('main.work:import', { file: csv('text,size\nschema,x') }, STORED))),
      await get('REQUEST=Nothing'),
    ];
    for (const { text } of answers) expect(await xmlErrors(text)).toEqual([]);
    expect(answers[6].text).toMatch(/ProcessFailed[\s\S]*is not a number[\s\S]*result\.json/);
    expect(
      await xmlErrors(answers[0].text.replace('wps:Languages', 'wps:Tongues').replace('wps:Languages', 'wps:Tongues')),
    ).not.toEqual([]);
  });

  test.each([
    ['text=a%3Bb%3Dc%40uom%3Dm;seconds=0@uom=s', 'a;b=c@uom=m'],
    [encodeURIComponent('text=ada@example.org 100%;seconds=0'), 'ada@example.org 100%'],
    [encodeURIComponent(`text=${encodeURIComponent('a;b é')}`), 'a;b é'],
  ])('reads DATAINPUTS=%s', async (inputs, text) => {
    expect((await get(`${NOTE}&RAWDATAOUTPUT=result&DATAINPUTS=${inputs}`)).body.features[0].properties.text).toBe(
      text,
    );
  });

  test.each([
    ['REQUEST=GetCapabilities&ACCEPTVERSIONS=2.0.0', 400, 'VersionNegotiationFailed'],
    ['REQUEST=DescribeProcess&IDENTIFIER=all', 400, 'MissingParameterValue'],
    ['REQUEST=DescribeProcess&VERSION=1.0.0&IDENTIFIER=none', 400, 'InvalidParameterValue'],
    ['REQUEST=Dance', 501, 'OperationNotSupported'],
    [`${NOTE}&TIMEOUT=0`, 400, 'InvalidParameterValue'],
    [`${NOTE}&DATAINPUTS=txet=a`, 400, 'InvalidParameterValue'],
    [`${NOTE}&TIMEOUT=1&DATAINPUTS=seconds=60`, 504, 'NoApplicableCode'],
    [`REQUEST=GetResults&UUID=${crypto.randomUUID()}`, 404, 'NoApplicableCode'],
  ])('answers %s with %i', async (query, status, code) => {
    const answer = await get(query);
    expect([answer.status, attribute(answer.text, 'exceptionCode')]).toEqual([status, code]);
  });

  test('refuses entity definitions, and hides denied processes', async () => {
    const { status, text } = await post(
      `<!DOCTYPE x [<!ENTITY a "b">]>${executeXml('main.work:note', { text: '&a;' })}`,
    );
    expect([status, text]).toEqual([400, expect.stringContaining('Entity definitions')]);
    expect((await get('REQUEST=DescribeProcess&VERSION=1.0.0&IDENTIFIER=all', {})).text).not.toContain('import');
  });

  test.each(['/status/', '/ows/status/'])('has the status API at %s', async (path) => {
    const answer = await get(`${NOTE}&DATAINPUTS=text=listed`);
    const uuid = new URL(attribute(answer.text, 'statusLocation')).searchParams.get('uuid');
    expect((await site.request(`${path}?SERVICE=WPS`)).body.status[0]).toMatchObject({
      ...{ uuid, status: 'DONE_STATUS', percent_done: 100, realm: answer.headers.get('x-job-realm') },
      status_url: expect.stringContaining('request=GetResults'),
    });
    expect((await site.request(`${path}${uuid}?key=request`)).body.request.inputs).toEqual({ text: 'listed' });
    expect((await site.request(`/store/${uuid}/result.json`)).body.type).toBe('FeatureCollection');
    expect((await site.request(path + uuid, { method: 'DELETE' })).status).toBe(200);
    expect(await site.request(path + uuid)).toMatchObject({ status: 404, body: { error: expect.any(String) } });
  });

  test.runIf(available(spawnSync(PYTHON, ['-c', 'import owslib']).status === 0, 'OWSLib'))(
    'serves OWSLib, over both protocols',
    async () => {
      await site.runtime.accounts.add('ows', ['publishers'], 'a long password');
      const { stdout, stderr } = await launch(PYTHON, [
        packagePath('test/fixtures/owslib_client.py'),
        site.url,
        'ows',
        'a long password',
      ]).ended;
      expect(JSON.parse(stdout || JSON.stringify(stderr))).toEqual({
        listed: true,
        inputs: ['layer', 'feature', 'file', 'wkt', 'source_layer', 'source_srid', 'sheet', 'encoding'],
        status: 'ProcessSucceeded',
        inserted: 2,
        ogc: { process: 'main.work:note', conforms: true, openapi: '3.0.3' },
      });
    },
  );
});
