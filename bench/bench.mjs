// What every case works with: a throw-away database, the project, and the two ways to load a file.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import pg from 'pg';
import { startCluster } from '../scripts/cluster.mjs';
import { TABLE, writeProject } from './data.mjs';
import { seconds } from './measure.mjs';
import { COMMAND, ENVIRONMENT, startServer } from './server.mjs';
import { SIGHTINGS } from './sightings.mjs';

export const run = promisify(execFile);

/** Makes points of the coordinate columns of a CSV. */
export const CSV_POINTS = ['X_POSSIBLE_NAMES=longitude', 'Y_POSSIBLE_NAMES=latitude', 'KEEP_GEOM_COLUMNS=NO'].flatMap(
  (setting) => ['-oo', setting],
);

export class Bench {
  folder = mkdtempSync(join(tmpdir(), 'qgs-bench-'));

  constructor(rows, runs) {
    this.rows = rows;
    this.runs = runs;
  }

  async open() {
    this.cluster = await startCluster();
    this.database = new pg.Client(this.cluster.url);
    await this.database.connect();
    await this.query('CREATE EXTENSION postgis');
    writeProject(this.folder);
    await this.query(TABLE);
    await this.query(SIGHTINGS);
    await this.command('migrate');
  }

  async close() {
    await this.database?.end();
    this.cluster?.remove();
    rmSync(this.folder, { recursive: true, force: true });
  }

  query(sql) {
    return this.database.query(sql);
  }

  async count() {
    return Number((await this.query('SELECT count(*) FROM trees')).rows[0].count);
  }

  /** A checkpoint first, so that no run pays for the writes of the one before. */
  async timed(work) {
    await this.query('CHECKPOINT');
    return seconds(work);
  }

  /** The seconds that `load` takes to fill an empty table with so many rows. */
  async timedLoad(rows, load, table = TABLE) {
    await this.query(table);
    const taken = await this.timed(load);
    assert.equal(await this.count(), rows);
    return taken;
  }

  command(...args) {
    const options = { cwd: this.folder, env: ENVIRONMENT, maxBuffer: 2 ** 26 };
    return run(process.execPath, [COMMAND, ...args, '--database', this.cluster.url], options);
  }

  /** Appends a file to the table, unchecked. */
  ogr2ogr(file, options = []) {
    const target = `PG:${this.cluster.url.replace('postgres:', 'postgresql:')}`;
    const append = ['--config', 'PG_USE_COPY', 'YES', '-append', '-nln', 'trees', '-a_srs', 'EPSG:4326'];
    return run('ogr2ogr', [...append, ...options, target, file]);
  }

  async withServer(work) {
    const server = await startServer(this.folder, this.cluster.url);
    return work(server).finally(server.stop);
  }
}
