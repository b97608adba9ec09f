import { randomUUID } from 'node:crypto';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import pg from 'pg';
import { stringify } from 'smol-toml';
import { afterAll, beforeAll } from 'vitest';
import { listen } from '../../src/http/server.ts';
import { openRuntime } from '../../src/runtime/runtime.ts';
import { clientOf } from './client.ts';
import { borrowEmbeddedDatabase, copyEmbeddedDatabase } from './embedded.ts';
import { postgresUrl } from './needs.ts';
import { COMMAND, launch, listening } from './processes.ts';
import { qgs } from './qgs.ts';

async function onServer(url, sql) {
  const client = new pg.Client(url);
  await client.connect();
  await client.query(sql).finally(() => client.end());
}

/** An empty database with PostGIS. */
export async function createDatabase(serverUrl) {
  const name = `test_${randomUUID().replaceAll('-', '')}`;
  const url = new URL(name, serverUrl).href;
  await onServer(serverUrl, `CREATE DATABASE ${name}`);
  await onServer(url, 'CREATE EXTENSION postgis');
  return { url, drop: () => onServer(serverUrl, `DROP DATABASE ${name} WITH (FORCE)`) };
}

function merged(base, changes) {
  const isTable = (value) => value?.constructor === Object;
  const entries = Object.entries(changes).map(([key, value]) => [
    key,
    isTable(value) ? merged(base?.[key], value) : value,
  ]);
  return { ...base, ...Object.fromEntries(entries) };
}

/** A folder of projects, an empty database, and servers on them. */
class Site {
  folder = mkdtempSync(join(tmpdir(), 'qgs-site-'));
  #cleanUps = [() => rmSync(this.folder, { recursive: true, force: true })];
  #projects = 0;

  async open(changes = {}, serverUrl = postgresUrl, addEmbeddedDatabase = copyEmbeddedDatabase) {
    const base = {
      projects: join(this.folder, 'projects'),
      data_dir: join(this.folder, 'data'),
      log_level: process.env.QGS_ACTIONS_LOG_LEVEL ?? 'silent',
      server: { port: 0 },
      services: { main: 'default' },
      access: { trusted_proxies: ['127.0.0.1'] },
    };
    if (serverUrl) {
      const database = await createDatabase(serverUrl);
      base.database = database.url;
      this.#cleanUps.push(database.drop);
    } else await addEmbeddedDatabase(base.data_dir, (cleanUp) => this.#cleanUps.push(cleanUp));
    this.settings = merged(base, typeof changes === 'function' ? changes(this) : changes);
    Object.assign(this, await this.serve());
    return this;
  }

  /** One more server in this process. */
  async serve(changes = {}) {
    const runtime = await openRuntime(merged(this.settings, changes));
    this.#cleanUps.push(() => runtime.close());
    const workers = changes.server?.workers ?? this.settings.server.workers;
    if (workers) runtime.jobs.workers.start(workers);
    const server = await listen(runtime);
    this.#cleanUps.push(() => Promise.all([server.drain(), server.dropConnections()]));
    return { runtime, database: runtime.databases.default, ...clientOf(server.url) };
  }

  writeSettings(changes) {
    return this.write(`${randomUUID()}.toml`, stringify(merged(this.settings, changes)));
  }

  launch(args, { settings = {}, ...options } = {}) {
    const config = this.writeSettings(settings);
    const launched = launch(process.execPath, [COMMAND, ...args, '-c', config], { cwd: this.folder, ...options });
    this.#cleanUps.push(() => launched.stop('SIGKILL'));
    return launched;
  }

  cli(args, options) {
    return this.launch(args, options).ended;
  }

  /** A server in a process of its own. */
  async spawnServer(settings = {}, options = {}) {
    const server = await listening(
      this.launch(['serve'], { settings: { log_level: 'info', ...settings }, ...options }),
    );
    return { ...server, ...clientOf(server.url) };
  }

  write(path, content) {
    const file = join(this.folder, path);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(
      file,
      typeof content === 'string' || content instanceof Uint8Array ? content : JSON.stringify(content, null, 2),
    );
    return file;
  }

  script(sql) {
    return this.database.transaction({ resetSession: true }, (transaction) => transaction.script(sql));
  }

  async rows(sql, values) {
    return (await this.database.query(sql, values)).rows;
  }

  async column(sql, values) {
    return (await this.rows(sql, values)).map((row) => Object.values(row)[0]);
  }

  async count(table) {
    return (await this.column(`SELECT count(*)::int FROM ${table}`))[0];
  }

  addProject({ layers = [], actions, cfg, repository = 'main', name = `p${++this.#projects}`, ...options }) {
    const base = `projects/${repository}/${name}.qgs`;
    this.write(base, qgs(layers, options));
    if (actions) this.write(`${base}.action`, actions);
    if (cfg) this.write(`${base}.cfg`, cfg);
    return { name, ...this.project(repository, name) };
  }

  /** A new table with the actions `import` and `validate` on it. */
  async importer(columns, settings, { action, layer, cfg } = {}) {
    const table = `t${++this.#projects}`;
    await this.script(`CREATE TABLE ${table} (${columns.replaceAll('$self', table)})`);
    const place = { scope: 'layer', layers: ['target'] };
    const project = this.addProject({
      layers: [{ name: table, id: 'target', geom: /\bgeom\b/.test(columns) ? 'geom' : '', ...layer }],
      actions: [
        { name: 'import', type: 'import', ...place, import: settings, ...action },
        { name: 'validate', type: 'validate', ...place, import: 'import' },
      ],
      cfg,
    });
    return {
      ...project,
      table,
      import: (content, fields) => project.upload('import', content, fields),
      validate: (content, fields) => project.upload('validate', content, fields),
      stored: (select = '*') => this.rows(`SELECT ${select} FROM ${table} ORDER BY ${layer?.key ?? 'id'}`),
      values: (select) => this.column(`SELECT ${select} FROM ${table} ORDER BY ${layer?.key ?? 'id'}`),
    };
  }

  async close() {
    for (const cleanUp of this.#cleanUps.reverse()) await cleanUp();
  }
}

export const openSite = (changes, serverUrl) => new Site().open(changes, serverUrl);

/** One site for a whole test file. */
export function useSite(changes) {
  const site = new Site();
  beforeAll(() => site.open(changes, postgresUrl, borrowEmbeddedDatabase));
  afterAll(() => site.close());
  return site;
}
