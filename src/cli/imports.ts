import type { Command } from 'commander';
import { operator } from '../access/identity.ts';
import { listImports, undo } from '../actions/history.ts';
import { type CommonOptions, commandOf, parseProjectName, withRuntime } from './common.ts';
import { print, printJson, printTable, withProgressBar } from './output.ts';

type Options = CommonOptions & { json?: boolean; user?: string };

export function addImports(program: Command): void {
  const imports = program.command('imports').description('history and undo');

  commandOf(imports, 'list <repository/project>', "list a project's imports, the newest first")
    .option('--json', 'print the HTTP body')
    .action((project: string, options: Options) =>
      withRuntime(options, async (runtime) => {
        const entries = await listImports(runtime, operator(), parseProjectName(project));
        if (options.json) return printJson({ imports: entries });
        if (entries.length === 0) return print('Nothing has been imported.');
        const rows = entries.map((entry) => [
          ...[entry.id, entry.imported_at.slice(0, 19), entry.login, entry.action, entry.file_name],
          ...[entry.inserted, entry.updated].map(String),
          entry.undone_by ? `undone by ${entry.undone_by}` : '',
        ]);
        printTable([['ID', 'WHEN', 'WHO', 'ACTION', 'FILE', 'INSERTED', 'UPDATED', ''], ...rows]);
      }),
    );

  commandOf(
    imports,
    'undo <repository/project> <import-id>',
    'remove what an import inserted, and restore what it updated',
  )
    .option('--user <login>', 'the login to record (default: operator)')
    .option('--json', 'print the HTTP body')
    .action((project: string, id: string, options: Options) =>
      withRuntime(options, async (runtime, signal) => {
        const result = await withProgressBar('Undoing', () =>
          undo(runtime, operator(options.user), parseProjectName(project), id, signal),
        );
        if (options.json) printJson(result);
        else print(...result.messages.map(({ text }) => text));
      }),
    );
}
