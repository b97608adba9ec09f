// Does ahead of time, as the tables' owner, what first use would otherwise do.
import { allActions } from '../actions/resolve.ts';
import { asFailure, type Failure, type FailureCode } from '../common/failure.ts';
import type { Database } from '../database/database.ts';
import { changeSchema, install } from '../database/install.ts';
import { databaseFailure } from '../database/sessions.ts';
import { addMetadataColumn, needsMetadataColumn } from '../imports/write/metadata-column.ts';
import { installQueue } from '../jobs/queue.ts';
import { findLayer, postgresSource } from '../layers/layer-data.ts';
import { type Phrase, phrase } from '../messages/phrase.ts';
import type { Action } from '../projects/action.ts';
import { BrokenProject } from '../projects/load.ts';
import type { Layer, Project } from '../projects/project.ts';
import type { Runtime } from './runtime.ts';

export type MigrationStep =
  | { kind: 'done'; message: Phrase }
  /** `skipped`: the layer is not there yet. That is for `check` to report, and first use sets it up. */
  | { kind: 'skipped' | 'failed'; project: Project; action: Action; failure: Failure };

type Steps = AsyncGenerator<MigrationStep>;

const NOT_THERE_YET: FailureCode[] = ['invalid_project', 'invalid_request', 'unknown_service'];

function done(message: Phrase): MigrationStep {
  return { kind: 'done', message };
}

async function* installOnce({ withoutRole: database }: Database, installed: Set<Database>): Steps {
  if (installed.has(database)) return;
  installed.add(database);
  const steps = await install(database);
  if (steps.length > 0) yield done(phrase('database.installed', { database: database.label, steps }));
  else yield done(phrase('database.upToDate', { database: database.label }));
}

async function* prepareLayer(runtime: Runtime, action: Action, layer: Layer, installed: Set<Database>): Steps {
  yield* installOnce(runtime.databases.forConnection(postgresSource(layer).connection), installed);
  if (action.type !== 'import') return;
  const target = await runtime.layers.open(layer, { fresh: true });
  if (!(await needsMetadataColumn(target.database, target.table, action.import))) return;
  await changeSchema(target.database.withoutRole, (transaction) => addMetadataColumn(transaction, target.table));
  yield done(phrase('database.metadataAdded', { database: target.database.label, table: target.table.sql }));
}

async function* prepareProject(runtime: Runtime, project: Project, installed: Set<Database>): Steps {
  for (const action of await allActions(runtime, project)) {
    const layerIds = action.import?.layer ? [action.import.layer] : action.layers;
    for (const id of layerIds) {
      try {
        yield* prepareLayer(runtime, action, findLayer(project, id), installed);
      } catch (error) {
        // One layer's failure must not keep the others from being set up.
        const failure = asFailure(databaseFailure(error));
        yield { kind: NOT_THERE_YET.includes(failure.code) ? 'skipped' : 'failed', project, action, failure };
      }
    }
  }
}

/** Gives each step as soon as it is over. */
export async function* migrate(runtime: Runtime): Steps {
  const database = runtime.databases.default;
  const installed = new Set<Database>();
  yield* installOnce(database, installed);
  if (await installQueue(database)) yield done(phrase('database.queueInstalled', { database: database.label }));
  for (const project of runtime.catalog.list()) {
    if (!(project instanceof BrokenProject)) yield* prepareProject(runtime, project, installed);
  }
}
