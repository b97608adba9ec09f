import type { Command } from 'commander';
import { operator } from '../access/identity.ts';
import { type HistoryEntry, listImports, undo } from '../actions/history.ts';
import { phrase, type Wording } from '../messages/phrase.ts';
import { type CommonOptions, commandOf, parseProjectName, withRuntime } from './common.ts';

interface ImportsOptions extends CommonOptions {
  json?: boolean;
  user?: string;
}

const HEADINGS = ['id', 'when', 'who', 'action', 'file', 'inserted', 'updated'] as const;

function rowOf(entry: HistoryEntry): Wording[] {
  return [
    entry.id,
    entry.imported_at.slice(0, 'YYYY-MM-DDThh:mm:ss'.length),
    entry.login,
    entry.action,
    entry.file_name,
    String(entry.inserted),
    String(entry.updated),
    entry.undone_by ? phrase('cli.undoneBy', { login: entry.undone_by }) : '',
  ];
}

function printHistory(project: string, options: ImportsOptions): Promise<void> {
  return withRuntime(options, async ({ runtime, terminal }) => {
    const entries = await listImports(runtime, operator(), parseProjectName(project), undefined, terminal.reader);
    if (options.json) return terminal.printJson({ imports: entries });
    if (entries.length === 0) return terminal.print(phrase('cli.noImports'));
    terminal.printTable([HEADINGS.map((name) => phrase(`cli.heading.${name}`)), ...entries.map(rowOf)]);
  });
}

function undoImport(project: string, id: string, options: ImportsOptions): Promise<void> {
  return withRuntime(options, async ({ runtime, terminal, signal }) => {
    const result = await terminal.withProgressBar(phrase('cli.undoing'), () =>
      undo(runtime, operator(options.user), parseProjectName(project), id, signal, terminal.reader),
    );
    if (options.json) terminal.printJson(result);
    else terminal.print(...result.messages.map(({ text }) => text));
  });
}

export function addImports(program: Command): void {
  const imports = program.command('imports').description('history and undo');

  commandOf(imports, 'list <repository/project>', "list a project's imports, the newest first")
    .option('--json', 'print the HTTP body')
    .action(printHistory);

  commandOf(
    imports,
    'undo <repository/project> <import-id>',
    'remove what an import inserted, and restore what it updated',
  )
    .option('--user <login>', 'the login to record (default: operator)')
    .option('--json', 'print the HTTP body')
    .action(undoImport);
}
