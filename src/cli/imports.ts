import type { Command } from 'commander';
import { operator } from '../access/identity.ts';
import { type HistoryEntry, listHistory, undo } from '../actions/history.ts';
import type { RejectedEntry } from '../actions/rejected-runs.ts';
import { phrase, type Wording } from '../messages/phrase.ts';
import { type CommonOptions, commandOf, parseProjectName, withRuntime } from './common.ts';

interface ImportsOptions extends CommonOptions {
  json?: boolean;
  user?: string;
}

const SOURCE_HEADINGS = (['id', 'when', 'who', 'action', 'file'] as const).map((name) => phrase(`cli.heading.${name}`));
const COUNT_HEADINGS = [
  phrase('cli.heading.inserted'),
  phrase('cli.heading.updated'),
  phrase('history.heading.deleted'),
];

function sourceCells({ id, login, action, file_name }: HistoryEntry | RejectedEntry, time: string): string[] {
  return [id, time.slice(0, 'YYYY-MM-DDThh:mm:ss'.length), login, action, file_name];
}

function importRow(entry: HistoryEntry): Wording[] {
  return [
    ...sourceCells(entry, entry.imported_at),
    ...[entry.inserted, entry.updated, entry.deleted].map(String),
    entry.undone_by ? phrase('cli.undoneBy', { login: entry.undone_by }) : '',
    entry.approved_by ? phrase('drafts.cli.approvedBy', { login: entry.approved_by }) : '',
  ];
}

function rejectedRow(entry: RejectedEntry): Wording[] {
  return [...sourceCells(entry, entry.rejected_at), entry.detail];
}

function printHistory(project: string, options: ImportsOptions): Promise<void> {
  return withRuntime(options, async ({ runtime, terminal }) => {
    const history = await listHistory(runtime, operator(), parseProjectName(project), undefined, terminal.reader);
    if (options.json) return terminal.printJson(history);
    const { imports, rejected } = history;
    if (imports.length === 0) terminal.print(phrase('cli.noImports'));
    else terminal.printTable([[...SOURCE_HEADINGS, ...COUNT_HEADINGS], ...imports.map(importRow)]);
    if (rejected.length === 0) return;
    terminal.print('', phrase('history.rejectedRuns'));
    terminal.printTable([[...SOURCE_HEADINGS, phrase('history.heading.reason')], ...rejected.map(rejectedRow)]);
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
