import { zipSync } from 'fflate';
import { beforeAll, expect, test } from 'vitest';
import { formOf, PUBLISHER } from './support/client.ts';
import { addWork } from './support/jobs.ts';
import { useSite } from './support/site.ts';
import { workbook } from './support/workbook.ts';

const MIB = 2 ** 20;
const site = useSite({ limits: { file_bytes: 40 * MIB, unpacked_bytes: 40 * MIB } });
let server;

beforeAll(async () => {
  await addWork(site);
  server = await site.spawnServer({}, { env: { NODE_OPTIONS: '--max-old-space-size=256' } });
});

const send = (content) => server.project('main', 'work').upload('import', content, { validate_only: true });
const header = (columns) =>
  `text,size${Array.from({ length: columns - 2 }, (_, at) => `,c${at}`).join('')}\na,1${','.repeat(columns - 2)}`;
const nested = (depth) =>
  `{"features":[{"type":"Feature","properties":{"text":"a","size":1,"deep":${'['.repeat(depth - 4)}${']'.repeat(depth - 4)}}}]}`;
const padded = (bytes) => 'text,size\na,1\n'.padEnd(bytes, `${' '.repeat(999)}\n`);

test.each([
  ['columns', () => header(1000), () => header(1001)],
  ['columns', () => 'text,size\na,1,,,', () => `text,size\n"a",1${','.repeat(20 * MIB)}`],
  ['cell_bytes', () => `text,size\n${'é'.repeat(8 * MIB)},1`, () => `text,size\n${'é'.repeat(8 * MIB)}a,1`],
  [
    'cell_bytes',
    () => `text,size\n"${'line\n'.repeat(MIB / 8)}",1`,
    () => `text,size\n"${'never closed, '.repeat(2.5 * MIB)}`,
  ],
  ['nesting', () => nested(64), () => nested(65)],
  ['file_bytes', () => padded(40 * MIB), () => padded(40 * MIB + 1)],
  [
    'unpacked_bytes',
    () =>
      workbook({
        Data: [
          ['text', 'size'],
          ['a', 1],
        ],
      }),
    () => zipSync({ 'xl/workbook.xml': new Uint8Array(40 * MIB + 1) }),
  ],
])('with a heap of 256 MB, %s is accepted up to its limit and refused past it', async (setting, within, past) => {
  expect((await send(within())).body.report?.status).toBe('valid');
  const { status, body } = await send(past());
  expect([status, body.errors.detail]).toEqual([413, expect.stringContaining(`[limits] ${setting}`)]);
});

test('a request is refused past its limit, whether or not it says its length', async () => {
  const small = await site.serve({ limits: { request_bytes: 100, file_bytes: 100 } });
  const path = small.project('main', 'work').path('action/service', { name: 'import' });
  for (const content of [JSON.stringify({ wkt: 'x'.repeat(100) }), formOf({}, 'x'.repeat(101))]) {
    const { body, headers } = new Response(content);
    const unsized = { method: 'POST', body, duplex: 'half', headers: { ...PUBLISHER, ...Object.fromEntries(headers) } };
    expect([
      (await small.request(path, { method: 'POST', body: content })).status,
      (await small.request(path, unsized)).status,
    ]).toEqual([413, 413]);
  }
});
