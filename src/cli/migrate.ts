import type { Command } from 'commander';
import { migrate } from '../runtime/migrate.ts';
import { type CommandContext, type CommonOptions, commandOf, EXIT, withRuntime } from './common.ts';

async function printMigration({ runtime, terminal }: CommandContext): Promise<void> {
  for await (const step of migrate(runtime)) {
    if (step.kind === 'done') {
      terminal.print(step.message);
      continue;
    }
    const { project, action, failure } = step;
    const { detail, cause } = failure.toBody({ withCause: true, reader: terminal.reader });
    const explanation = cause ? `${detail} (${cause})` : detail;
    terminal.printError(`${project.repository}/${project.name}, ${action.name}: ${explanation}`);
    if (step.kind === 'failed') process.exitCode = EXIT.failed;
  }
}

export function addMigrate(program: Command): void {
  commandOf(
    program,
    'migrate',
    'install our SQL in each database, and add import_metadata to the target tables',
  ).action((options: CommonOptions) => withRuntime(options, printMigration));
}
