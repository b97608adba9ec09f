// Damaged GIS files and archives past a limit, sent to a server with a small heap.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { filesAround, hasOgr2ogr, ods, packed, written, zipOf } from './support/gis.ts';
import { ASYNC, jobEnd, jobReaches } from './support/jobs.ts';
import { postgresUrl } from './support/needs.ts';
import { useSite } from './support/site.ts';

const MIB = 2 ** 20;
const UNPACKED = 4 * MIB;
const site = useSite({ limits: { unpacked_bytes: UNPACKED, cell_bytes: MIB, columns: 20 } });
const ROWS = 40;
const CSV = `name,wkt\n${Array.from({ length: ROWS }, (_, at) => `tree ${at},POINT(3.${at + 1} 43.6)`).join('\n')}\n`;
const DEGREES = ['-a_srs', 'EPSG:4326', '-nlt', 'POINT'];
let trees;
let server;

beforeAll(async () => {
  trees = await site.importer('id serial PRIMARY KEY, geom geometry(Point, 4326)', {
    target_fields: [],
    source_srid: 4326,
  });
  server = await site.spawnServer({}, { env: { NODE_OPTIONS: '--max-old-space-size=256' } });
});

const send = (content, fields) => server.project('main', trees.name).upload('validate', content, fields);
const refusal = ({ status, body }) => [status, body.errors?.detail];
const pastLimit = (setting) => [413, expect.stringContaining(`[limits] ${setting}`)];
const cut = (bytes) => bytes.subarray(0, Math.floor(bytes.length * 0.7) | 1);

describe('an archive', () => {
  const padded = (bytes) => CSV.padEnd(bytes, `${' '.repeat(999)}\n`);
  const nested = (depth) => (depth === 0 ? CSV : gzipSync(nested(depth - 1)));
  const pictures = (count) => Object.fromEntries(Array.from({ length: count - 1 }, (_, at) => [`${at}.png`, '']));
  const tables = (count) => Object.fromEntries(Array.from({ length: count - 1 }, (_, at) => [`${at}.csv`, 'a\n1']));
  const kml = (inside) => `<kml><Placemark>${inside}<Point><coordinates>3,43</coordinates></Point></Placemark></kml>`;
  const fields = (count) => Array.from({ length: count }, (_, at) => `<SimpleData name="f${at}"/>`).join('');
  const cell = (text, count = 1) =>
    `<table:table-cell table:number-columns-repeated="${count}"><text:p>${text}</text:p></table:table-cell>`;
  const sheet = (columns, rows) =>
    ods(`<table:table><table:table-row>${cell('wkt')}${cell('x1', columns - 1)}</table:table-row>
      <table:table-row table:number-rows-repeated="${rows}">${cell('POINT(3 43)')}</table:table-row></table:table>`);

  test.each([
    ['the size of a zip', (size) => zipOf({ 'a.csv': padded(size) }), UNPACKED, pastLimit('unpacked_bytes')],
    ['the size of a gzip', (size) => gzipSync(padded(size)), UNPACKED, pastLimit('unpacked_bytes')],
    ['its depth', nested, 3, [400, expect.stringContaining('too many archives')]],
    [
      'its files',
      (count) => zipOf({ 'a.csv': CSV, ...pictures(count) }, { level: 0 }),
      10_000,
      [400, expect.stringContaining('10,000 files')],
    ],
    [
      'its tables',
      (count) => zipOf({ 'a.csv': CSV, ...tables(count) }),
      200,
      [400, expect.stringContaining('200 layers')],
    ],
    ['a cell of a KML', (size) => gzipSync(kml(`<name>${'x'.repeat(size)}</name>`)), MIB, pastLimit('cell_bytes')],
    ['the fields of a KML', (count) => gzipSync(kml(fields(count))), 20, pastLimit('columns')],
    [
      'the depth of a KML',
      (depth) => gzipSync(kml('<a>'.repeat(depth - 2) + '</a>'.repeat(depth - 2))),
      64,
      pastLimit('nesting'),
    ],
    ['the counted cells of an ODS', (count) => sheet(count, 1), 20, pastLimit('columns')],
  ])('is accepted up to the limit on %s, and refused just past it', async (what, make, limit, refused) => {
    const fields = what === 'its tables' ? { source_layer: 'a' } : {};
    expect(refusal(await send(make(limit + 1), fields))).toEqual(refused);
    expect((await send(make(limit), fields)).body.report.status).toBe('valid');
  });

  test('shares one limit with the archives in it, and is not believed about its size', async () => {
    const inner = zipOf({ 'a.csv': padded(UNPACKED / 2 + 1) }, { level: 0 });
    expect(refusal(await send(gzipSync(inner)))).toEqual(pastLimit('unpacked_bytes'));
    expect(refusal(await send(sheet(2, 1e9)))).toEqual(pastLimit('unpacked_bytes'));
    const lying = Buffer.from(zipOf({ 'a.csv': padded(2 * UNPACKED) }));
    lying.writeUInt32LE(100, lying.lastIndexOf('PK\x01\x02') + 24);
    expect(refusal(await send(lying))).toEqual([400, expect.stringContaining('damaged')]);
  });

  test('is refused when it is cut off, has one changed byte, or needs a password', async () => {
    const changed = Buffer.from(zipOf({ 'a.csv': CSV }, { level: 0 }));
    const locked = Buffer.from(zipOf({ 'a.csv': CSV }));
    changed.write('9', changed.indexOf('43.6'));
    locked[locked.lastIndexOf('PK\x01\x02') + 8] |= 1;
    for (const file of [cut(zipOf({ 'a.csv': CSV })), cut(gzipSync(CSV)), changed]) {
      expect(refusal(await send(file))).toEqual([400, expect.stringContaining('The archive is damaged')]);
    }
    expect(refusal(await send(locked))).toEqual([400, expect.stringContaining('password')]);
  });
});

/** For each file, the parts to damage. Reading does not depend on the database, so the slow one gets only two. */
const FORMATS = [
  ['a.gpkg', ['a.gpkg']],
  ['a.shp', ['a.shp', 'a.shx', 'a.dbf']],
  ['a.fgb', ['a.fgb']],
  ['a.tab', ['a.map', 'a.dat', 'a.id']],
  ['a.mif', ['a.mif', 'a.mid']],
  ['a.gdb', ['a.gdb/a00000009.gdbtable', 'a.gdb/a00000009.gdbtablx'], ['-f', 'OpenFileGDB']],
  ['a.dxf', ['a.dxf']],
  ['a.kml', ['a.kml']],
  ['a.kmz', ['a.kmz']],
  ['a.gpx', ['a.gpx']],
  ['a.geojsonl', ['a.geojsonl']],
  ['a.ods', ['a.ods'], ['-oo', 'KEEP_GEOM_COLUMNS=YES', '-sql', 'SELECT name, OGR_GEOM_WKT AS wkt FROM a']],
].slice(0, postgresUrl ? undefined : 2);

describe.runIf(hasOgr2ogr)('a GIS file', () => {
  test.each(FORMATS)(
    '%s is refused when cut off, survived when corrupt, and the next one is read',
    async (name, parts, args = []) => {
      const files = filesAround(await written(site, name, { csv: CSV, args: [...DEGREES, ...args] }));
      for (const part of parts) {
        // The index of a geodatabase is mostly padding.
        const rest = part.endsWith('x') ? files[part].subarray(0, 120) : cut(files[part]);
        const { status, body } = await send(packed({ ...files, [part]: rest }));
        expect([part, status, body.errors?.code]).toEqual([part, 400, 'unreadable_file']);
      }
      const damage = fc.tuple(fc.constantFrom(...parts), fc.integer({ min: 1, max: 9 }));
      const survives = fc.asyncProperty(damage, async ([part, tenths]) => {
        const bytes = Buffer.from(files[part]);
        const start = Math.floor((bytes.length * tenths) / 10);
        bytes.fill(0x7f, start, Math.ceil(start + bytes.length / 10) - 1);
        // Most of these formats have no checksum, so a changed value can pass.
        expect([200, 400, 413]).toContain((await send(packed({ ...files, [part]: bytes }))).status);
      });
      await fc.assert(survives, {
        seed: 14,
        numRuns: Number(process.env.QGS_ACTIONS_TEST_RUNS ?? 2),
        endOnFailure: true,
      });
      expect((await send(packed(files))).body.report.rows).toBe(ROWS);
    },
  );

  async function withView(select) {
    const path = await written(site, 'a.gpkg', { csv: CSV, args: DEGREES });
    const sql = (statement) => execFileSync('ogrinfo', ['-q', path, '-sql', statement]);
    sql(`CREATE VIEW v AS ${select}`);
    sql("INSERT INTO gpkg_contents (table_name, data_type, identifier) VALUES ('v', 'attributes', 'v')");
    return readFileSync(path);
  }
  const counting = (last) => `WITH RECURSIVE c(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c WHERE n <> ${last})`;

  test('that makes GDAL grow is stopped at its memory, and at the unpacked size', async () => {
    const wide = (text, rows) =>
      withView(`${counting(rows)} SELECT n AS fid, 'POINT(3 43)' AS wkt, ${text} AS text FROM c`);
    const fields = { source_layer: 'v' };
    expect(refusal(await send(await wide('hex(zeroblob(3e8 + n))', 1), fields))).toEqual([
      413,
      expect.stringContaining('512 MiB'),
    ]);
    expect(refusal(await send(await wide('hex(zeroblob(1e5))', 30), fields))).toEqual(pastLimit('unpacked_bytes'));
    expect((await send(await wide("'x'", 1), fields)).body.report.status).toBe('valid');
  });

  test('that never ends is stopped by the time limit, or by dismissing its job, while the server answers', async () => {
    const endless = await withView(`${counting(0)} SELECT n AS fid FROM c`);
    const hasty = await site.serve({ limits: { import_seconds: 1 } });
    expect((await hasty.project('main', trees.name).upload('validate', endless)).body.errors.code).toBe('timeout');
    const { jobID } = (await send(endless, { headers: ASYNC })).body;
    await jobReaches(server, jobID, 'running');
    expect((await send(CSV)).body.report.status).toBe('valid');
    await server.request(`/jobs/${jobID}`, { method: 'DELETE' });
    expect((await jobEnd(server, jobID)).status).toBe('dismissed');
  });

  test('cannot make GDAL open another file', async () => {
    const other = await written(site, 'other.tab', { csv: CSV, args: DEGREES });
    const view = `!Table\n!Version 100\nOpen Table "${other}" Hide\nOpen Table "${other}" Hide\n\nCreate View a As\nSelect name From other, other\nWhere other.name=other.name\n`;
    const reference = `<OGRVRTDataSource><OGRVRTLayer name="other"><SrcDataSource>${other}</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>`;
    const beside = { 'a.dat': '', 'a.map': '', 'a.id': '' };
    for (const text of [view, reference]) {
      const { status, text: answer } = await send(zipOf({ 'a.tab': text, ...beside }));
      expect([status, answer.includes('tree 1')]).toEqual([400, false]);
    }
  });
});
