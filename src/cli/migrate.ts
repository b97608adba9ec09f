import type { Command } from 'commander';
import { allActions } from '../actions/resolve.ts';
import { asFailure } from '../common/failure.ts';
import type { Database } from '../database/database.ts';
import { install } from '../database/install.ts';
import { databaseFailure } from '../database/sessions.ts';
import { addMetadataColumn, lacksMetadataColumn } from '../imports/table-setup.ts';
import { installQueue } from '../jobs/queue.ts';
import { findLayer, postgresSource } from '../layers/layer-data.ts';
import { BrokenProject } from '../projects/load.ts';
import type { Runtime } from '../runtime/runtime.ts';
import { type CommonOptions, commandOf, EXIT, withRuntime } from './common.ts';
import { print, printable } from './output.ts';

async function migrate(runtime: Runtime): Promise<void> {
  const { databases, catalog, layers } = runtime;
  const installed = new Set<Database>();
  const installIn = async (database: Database): Promise<void> => {
    if (installed.has(database)) return;
    installed.add(database);
    const steps = await install(database);
    print(`${database.label}: ${steps.length > 0 ? `installed ${steps.join(', ')}` : 'up to date'}`);
  };
  await installIn(databases.default);
  if (await installQueue(databases.default)) print(`${databases.default.label}: installed the job queue`);

  for (const project of catalog.list()) {
    if (project instanceof BrokenProject) continue;
    for (const action of await allActions(runtime, project)) {
      for (const layer of (action.import?.layer ? [action.import.layer] : action.layers).map((id) =>
        findLayer(project, id),
      )) {
        try {
          await installIn(databases.forConnection(postgresSource(layer).connection));
          const target = action.type === 'import' ? await layers.open(layer, { fresh: true }) : undefined;
          if (!target || !lacksMetadataColumn(target.table)) continue;
          await addMetadataColumn(target);
          print(`${target.database.label}: added import_metadata to ${target.table.sql}`);
        } catch (error) {
          // One project's fault must not keep the others from being set up.
          const { detail, cause, code } = asFailure(databaseFailure(error)).toBody({ withCause: true });
          process.stderr.write(
            printable(
              `${project.repository}/${project.name}, ${action.name}: ${detail}${cause ? ` (${cause})` : ''}\n`,
            ),
          );
          // A layer that is not there yet is `check`'s to report: first use sets it up.
          if (!['invalid_project', 'invalid_request', 'unknown_service'].includes(code)) process.exitCode = EXIT.failed;
        }
      }
    }
  }
}

export function addMigrate(program: Command): void {
  commandOf(
    program,
    'migrate',
    'install our SQL in each database, and add import_metadata to the target tables',
  ).action((options: CommonOptions) => withRuntime(options, migrate));
}
