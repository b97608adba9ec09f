// The process that holds PGlite. It blocks while a statement runs, so it is stopped by being killed.

import { existsSync, renameSync, rmSync, writeSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { Worker } from 'node:worker_threads';
import { type Extension, messages, PGlite, protocol } from '@electric-sql/pglite';
import { postgis } from '@electric-sql/pglite-postgis';
import { fieldsOf } from '../sql-error.ts';
import { sqlFile } from '../sql-file.ts';
import { LOST_ERROR_MARK, type Outcome, type Statement } from './messages.ts';

const POSTGRES_LONG_JUMP = 100;

function die(reason: string): never {
  writeSync(2, `${LOST_ERROR_MARK}: ${reason}\n`);
  process.kill(process.pid, 'SIGKILL');
  throw new Error(reason);
}

type Imports = { env: Record<string, unknown> };

// PGlite swallows C++ exceptions from GEOS and PROJ, and commits the half of the statement that ran.
const guard: Extension = {
  name: 'guard',
  setup: async (_, options: { instantiateWasm: (imports: Imports, done: unknown) => unknown }) => ({
    emscriptenOpts: {
      ...options,
      instantiateWasm(imports: Imports, done: unknown) {
        imports.env.__cxa_throw = Object.assign(() => die('GEOS or PROJ raised an exception'), { sig: 'vppp' });
        return options.instantiateWasm(imports, done);
      },
    },
  }),
};

async function open(folder: string): Promise<PGlite> {
  const database = await PGlite.create(folder, { extensions: { postgis, guard } });
  const module = database.Module;
  const step = module._PostgresMainLoopOnce;
  module._PostgresMainLoopOnce = () => {
    try {
      step();
    } catch (error) {
      if ((error as { status?: number } | null)?.status !== POSTGRES_LONG_JUMP) die(String(error));
      throw error;
    }
  };
  return database;
}

/** Built aside and renamed, so that an interrupted first start leaves nothing half made. */
async function create(folder: string): Promise<void> {
  const draft = `${folder}.new`;
  rmSync(draft, { recursive: true, force: true });
  const database = await open(draft);
  await database.exec('CREATE EXTENSION postgis');
  await database.close();
  renameSync(draft, folder);
}

/** PGlite hands the data over as a file, which a layer's `session_role` may not read. So that role steps aside. */
async function copyIn(database: PGlite, target: string, data: Uint8Array): Promise<void> {
  const { rows } = await database.query<{ role: string }>("SELECT current_setting('role') AS role");
  await database.query('SET LOCAL ROLE NONE');
  await database.query(`COPY ${target} FROM '/dev/blob'`, [], { blob: new Blob([data]) });
  await database.query("SELECT set_config('role', $1, true)", [rows[0]?.role]);
}

/** The wire protocol gives PostgreSQL's own text, which the parent parses exactly as pg does. */
async function execute(database: PGlite, statement: Statement): Promise<Outcome> {
  const outcome: Outcome = { kind: 'rows', fields: [], rows: [], rowCount: 0 };
  if (statement.kind === 'copy') {
    await copyIn(database, statement.target, statement.data);
    return outcome;
  }
  const { serialize } = protocol;
  const request =
    statement.kind === 'script'
      ? serialize.query(statement.sql)
      : Buffer.concat([
          serialize.parse({ text: statement.sql }),
          serialize.bind({ values: statement.values }),
          serialize.describe({ type: 'P' }),
          serialize.execute(),
          serialize.sync(),
        ]);
  const answers = await database.execProtocolStream(request, { throwOnError: false, syncToFs: false });
  for (const answer of answers) {
    if (answer instanceof messages.DatabaseError) throw answer;
    if (statement.kind === 'script') continue;
    if (answer instanceof messages.RowDescriptionMessage) {
      outcome.fields = answer.fields.map(({ name, dataTypeID }) => ({ name, oid: dataTypeID }));
    } else if (answer instanceof messages.DataRowMessage) outcome.rows.push(answer.fields);
    else if (answer instanceof messages.CommandCompleteMessage) {
      outcome.rowCount = Number(/\d+$/.exec(answer.text)?.[0] ?? 0);
    }
  }
  return outcome;
}

// A thread of its own notices a dead parent also while a statement blocks this one.
new Worker(`setInterval(() => process.ppid === ${process.ppid} || process.kill(process.pid, 'SIGKILL'), 100)`, {
  eval: true,
}).unref();
// Ctrl-C reaches the whole process group, but the parent decides when the database closes.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => {});

// Node 20 spends much of the start on optimising code that hardly runs. This figure is the default of later releases.
setFlagsFromString('--wasm-tiering-budget=13000000');

const folder = process.argv[2] as string;
if (!existsSync(folder)) await create(folder);
const database = await open(folder);
await database.exec(sqlFile('session/reset'));

process.on('message', async (statement: Statement | 'close') => {
  if (statement === 'close') {
    await database.close();
    process.exit(0);
  }
  const outcome = await execute(database, statement).catch((error: unknown): Outcome => {
    if (!(error instanceof messages.DatabaseError)) die(String(error));
    return { kind: 'error', message: error.message, ...fieldsOf(error) };
  });
  process.send?.(outcome);
});
process.send?.('ready');
