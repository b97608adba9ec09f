// npm run bench -- [--rows 1000000] [--runs 7] [--only load,scaling,small,clicks]
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs, promisify } from 'node:util';
import pg from 'pg';
import { startCluster } from '../scripts/cluster.mjs';
import { clickRate, pgbenchRate } from './clicks.mjs';
import { CLICK, TABLE, writeProject, writeTrees } from './data.mjs';
import { startServer } from './server.mjs';

const option = (fallback) => ({ type: 'string', default: fallback });
const { values } = parseArgs({
  options: { rows: option('1000000'), runs: option('7'), only: option('load,scaling,small,clicks') },
});
const [ROWS, RUNS] = [Number(values.rows), Number(values.runs)];

const folder = mkdtempSync(join(tmpdir(), 'qgs-bench-'));
const cluster = await startCluster();
const database = new pg.Client(cluster.url);

const quantile = (numbers, share) =>
  numbers.toSorted((one, other) => one - other)[Math.ceil(numbers.length * share) - 1];
const median = (numbers) => quantile(numbers, 0.5);
const count = async () => Number((await database.query('SELECT count(*) FROM trees')).rows[0].count);
const show = (label, figure, goal) => console.log(`${label.padEnd(46)}${figure.padEnd(48)}${goal}`);

/** A checkpoint first, so that no run pays for the writes of the one before. */
async function timed(work) {
  await database.query('CHECKPOINT');
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

/** Runs the contenders in turn, and gives each of their figures as a list of runs. */
async function inTurn(runs, ...contenders) {
  const figures = [];
  for (let run = 0; run < runs; run++) {
    figures.push([]);
    for (const contender of contenders) figures[run].push(...[await contender()].flat());
  }
  return figures[0].map((_, at) => figures.map((row) => row[at]));
}

/** The ratio of the medians, and how far the ratios of single runs spread. */
function showRatio(label, ours, theirs, goal, unit = 's') {
  const ratios = ours.map((figure, run) => figure / theirs[run]);
  const spread = [Math.min(...ratios), Math.max(...ratios)].map((ratio) => ratio.toFixed(2)).join(' to ');
  const medians = [ours, theirs].map((figures) => median(figures).toFixed(unit === 's' ? 2 : 0)).join(' / ');
  show(label, `${(median(ours) / median(theirs)).toFixed(2)} (${medians} ${unit}; ${spread})`, goal);
}

async function withServer(work) {
  const server = await startServer(folder, cluster.url);
  return work(server).finally(server.stop);
}

async function healthDuring({ url }, work) {
  const delays = [];
  let isOver = false;
  const watching = (async () => {
    for (; !isOver; await sleep(20)) {
      const start = performance.now();
      await (await fetch(`${url}/health`)).text();
      delays.push(performance.now() - start);
    }
  })();
  const result = await work().finally(() => {
    isOver = true;
  });
  await watching;
  return [result, quantile(delays, 0.99)];
}

const CASES = {
  async load() {
    const file = await writeTrees(folder, ROWS);
    const intoEmptyTable = async (load) => {
      await database.query(TABLE);
      const figures = await load();
      assert.equal(await count(), ROWS);
      return figures;
    };
    const points = ['X_POSSIBLE_NAMES=longitude', 'Y_POSSIBLE_NAMES=latitude', 'KEEP_GEOM_COLUMNS=NO'].flatMap(
      (setting) => ['-oo', setting],
    );
    const args = [
      '--config',
      'PG_USE_COPY',
      'YES',
      '-append',
      '-nln',
      'trees',
      '-a_srs',
      'EPSG:4326',
      ...points,
      `PG:${cluster.url.replace('postgres:', 'postgresql:')}`,
      file,
    ];
    const ours = async (server) => [
      ...(await healthDuring(server, () => timed(() => server.upload('insert', file)))),
      server.peakMegabytes(),
    ];
    const [peer, seconds, health, megabytes] = await inTurn(
      RUNS,
      () => intoEmptyTable(() => timed(() => promisify(execFile)('ogr2ogr', args))),
      () => intoEmptyTable(() => withServer(ours)),
    );
    showRatio(`${ROWS} rows, checked / ogr2ogr`, seconds, peer, 'at most 1.5');
    show('Peak memory of the server', `${median(megabytes).toFixed(0)} MB`, 'under 300 MB');
    show('/health meanwhile, p99', `${median(health).toFixed(0)} ms`, 'under 100 ms');
  },

  async scaling() {
    const round =
      (server, rows, [good, bad, changed]) =>
      async () => {
        await database.query(TABLE);
        const reports = {};
        const upload = (name, ...request) =>
          timed(async () => {
            reports[name] = await server.upload(...request);
          });
        const seconds = [await upload('bad', 'insert', bad, 422), await upload('first', 'insert', good)];
        await database.query('VACUUM ANALYZE trees');
        seconds.push(await timed(() => server.undo(reports.first.import_id)));
        assert.equal(await count(), 0);
        await database.query(TABLE);
        await server.upload('insert', good);
        await database.query('VACUUM ANALYZE trees');
        seconds.push(await upload('upsert', 'upsert', changed));
        assert.deepEqual(
          [reports.bad.invalid, reports.upsert.inserted, reports.upsert.updated],
          [rows, rows / 2, rows / 2],
        );
        await database.query('TRUNCATE qgs_actions.imports, qgs_actions.import_rows, qgs_actions.rejected_rows');
        return seconds;
      };
    const filesOf = (rows) =>
      Promise.all(
        [{}, { extraHeight: 100 }, { extraHeight: 1, first: rows / 2 }].map((change) =>
          writeTrees(folder, rows, change),
        ),
      );
    const [few, many] = [await filesOf(ROWS / 10), await filesOf(ROWS)];
    const seconds = await withServer((server) =>
      inTurn(Math.ceil(RUNS / 3), round(server, ROWS / 10, few), round(server, ROWS, many)),
    );
    for (const [at, name] of ['every row bad', 'import', 'undo', 'upsert'].entries()) {
      showRatio(`Ten times the rows: ${name}`, seconds[at + 4], seconds[at], 'at most 13');
    }
  },

  small: () =>
    withServer(async (server) => {
      const indexed = `${TABLE}; CREATE INDEX ON trees (genus, tree_code)`;
      const swap =
        'ALTER TABLE trees RENAME TO swapped; ALTER TABLE aside RENAME TO trees; ALTER TABLE swapped RENAME TO aside';
      await database.query(indexed);
      await server.upload('insert', await writeTrees(folder, ROWS));
      await database.query('VACUUM ANALYZE trees');
      await database.query(`ALTER TABLE trees RENAME TO aside; ${indexed}`);
      let first = ROWS;
      const intoNext = (prepare) => async () => {
        first += 1000;
        const file = await writeTrees(folder, 1000, { first });
        await database.query(prepare);
        const seconds = await timed(() => server.upload('insert', file));
        await database.query(swap);
        return seconds;
      };
      const [empty, full] = await inTurn(RUNS * 2 + 1, intoNext('TRUNCATE trees'), intoNext('SELECT'));
      showRatio(`1000 rows into ${ROWS} / into none`, full, empty, 'at most 2');
    }),

  clicks: () =>
    withServer(async (server) => {
      await database.query(CLICK);
      await clickRate(server, 5);
      const [peer, ours] = await inTurn(
        RUNS,
        () => pgbenchRate(folder, cluster.url, 8),
        () => clickRate(server, 8),
      );
      showRatio('A feature action / pgbench', ours, peer, 'at least 0.35', 'a second');
    }),
};

try {
  await database.connect();
  await database.query('CREATE EXTENSION postgis');
  writeProject(folder);
  show('Case', 'Medians', 'Goal');
  for (const name of values.only.split(',')) await CASES[name]();
} finally {
  await database.end();
  cluster.remove();
  rmSync(folder, { recursive: true, force: true });
}
