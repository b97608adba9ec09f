// Ten times the rows must not take much more than ten times the time.
import assert from 'node:assert/strict';
import { TABLE, writeTrees } from '../data.mjs';
import { inTurn, show, showRatio } from '../measure.mjs';

/** Each piece of work starts from an empty table, and gives the seconds of its steps. */
const WORK = {
  async import(bench, server, rows) {
    const spoilt = await writeTrees(bench.folder, rows, { extraHeight: 100 });
    const good = await writeTrees(bench.folder, rows);
    let report;
    const bad = await bench.timed(async () => assert.equal((await server.upload('insert', spoilt, 422)).invalid, rows));
    const imported = await bench.timed(async () => {
      report = await server.upload('insert', good);
    });
    await bench.query('VACUUM ANALYZE trees');
    const exported = await bench.timed(async () => assert.equal(await server.exportedLines('upsert'), rows + 1));
    const undo = await bench.timed(() => server.undo(report.import_id));
    assert.equal(await bench.count(), 0);
    return { 'every row bad': bad, import: imported, export: exported, undo };
  },

  async upsert(bench, server, rows) {
    await fill(bench, server, rows);
    const file = await writeTrees(bench.folder, rows, { extraHeight: 1, first: rows / 2 });
    const upsert = await bench.timed(async () => {
      const { inserted, updated } = await server.upload('upsert', file);
      assert.deepEqual([inserted, updated], [rows / 2, rows / 2]);
    });
    return { upsert };
  },

  async sync(bench, server, rows) {
    await fill(bench, server, rows);
    const file = await writeTrees(bench.folder, rows * 0.9);
    return {
      sync: await bench.timed(async () => assert.equal((await server.upload('sync', file)).deleted, rows / 10)),
    };
  },

  async draft(bench, server, rows) {
    const file = await writeTrees(bench.folder, rows);
    const draft = await bench.timed(() => server.importAsDraft('rebuild', file));
    assert.equal(await bench.count(), rows);
    return { draft };
  },
};

async function fill(bench, server, rows) {
  await server.upload('rebuild', await writeTrees(bench.folder, rows));
  await bench.query('VACUUM ANALYZE trees');
}

function scalingCase(work) {
  return async (bench) => {
    const withRows = (server, size, rows) => async () => {
      await bench.query(`${TABLE}; TRUNCATE qgs_actions.imports, qgs_actions.rejected_rows CASCADE`);
      const steps = Object.entries(await work(bench, server, rows));
      return Object.fromEntries(steps.map(([step, taken]) => [`${size} ${step}`, taken]));
    };
    await bench.withServer(async (server) => {
      const contenders = [withRows(server, 'few', bench.rows / 10), withRows(server, 'many', bench.rows)];
      const figures = await inTurn(Math.ceil(bench.runs / 3), ...contenders);
      for (const step of Object.keys(figures).flatMap((name) => /^few (.*)/.exec(name)?.[1] ?? [])) {
        showRatio(`Ten times the rows: ${step}`, figures[`many ${step}`], figures[`few ${step}`], 'at most 13');
      }
      show('Peak memory of the server', `${server.peakMegabytes().toFixed(0)} MB`, 'under 300 MB');
    });
  };
}

export const scaling = scalingCase(WORK.import);
export const upsert = scalingCase(WORK.upsert);
export const sync = scalingCase(WORK.sync);
export const draft = scalingCase(WORK.draft);

export function small(bench) {
  return bench.withServer(async (server) => {
    const indexed = `${TABLE}; CREATE INDEX ON trees (genus, tree_code)`;
    const swap = `ALTER TABLE trees RENAME TO swapped; ALTER TABLE aside RENAME TO trees;
      ALTER TABLE swapped RENAME TO aside`;
    await bench.query(indexed);
    await fill(bench, server, bench.rows);
    await bench.query(`ALTER TABLE trees RENAME TO aside; ${indexed}`);
    let first = bench.rows;
    const intoNext = (name, prepare) => async () => {
      first += 1000;
      const file = await writeTrees(bench.folder, 1000, { first });
      await bench.query(prepare);
      const taken = await bench.timed(() => server.upload('insert', file));
      await bench.query(swap);
      return { [name]: taken };
    };
    const { empty, full } = await inTurn(
      bench.runs * 2 + 1,
      intoNext('empty', 'TRUNCATE trees'),
      intoNext('full', 'SELECT'),
    );
    await bench.query('DROP TABLE aside');
    showRatio(`1000 rows into ${bench.rows} / into none`, full, empty, 'at most 2');
  });
}

export function map(bench) {
  return bench.withServer(async (server) => {
    await bench.query(TABLE);
    await fill(bench, server, bench.rows);
    const { view, count } = await inTurn(
      bench.runs,
      async () => ({ view: await bench.timed(() => server.mapView()) }),
      async () => ({
        count: await bench.timed(() =>
          bench.query('SELECT count(*) FROM trees WHERE geom && ST_MakeEnvelope(-1, 42, 8, 51)'),
        ),
      }),
    );
    showRatio(`A map view of ${bench.rows} points / counting them`, view, count, 'aim: 0.3 s');
    const bytes = await server.mapView();
    show('That view on the wire', `${(bytes / 1000).toFixed(0)} kB`, '');
  });
}
