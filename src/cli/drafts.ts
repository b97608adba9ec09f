import type { Command } from 'commander';
import { operator } from '../access/identity.ts';
import { Failure } from '../common/failure.ts';
import { parseOrFail } from '../common/schema-issues.ts';
import { ensureChecked } from '../drafts/check.ts';
import { draftDocument, listDrafts, outcomeFor } from '../drafts/documents.ts';
import { approveDraft, cancelImport, rejectDraft } from '../drafts/import-draft.ts';
import { decisionSchema } from '../drafts/requests.ts';
import { type Visit, visitDraft } from '../drafts/rights.ts';
import type { DraftDecision, DraftSummary } from '../drafts/shapes.ts';
import { phrase, type Wording } from '../messages/phrase.ts';
import { type CommandContext, type CommonOptions, commandOf, EXIT, parseProjectName, withRuntime } from './common.ts';
import { resultLines } from './report.ts';

interface DraftOptions extends CommonOptions {
  json?: boolean;
  user?: string;
  comment?: string;
  digest?: string;
}

const HEADINGS = [
  phrase('cli.heading.id'),
  phrase('cli.heading.when'),
  phrase('cli.heading.who'),
  phrase('cli.heading.action'),
  phrase('cli.heading.file'),
  phrase('drafts.cli.edits'),
  phrase('drafts.cli.status'),
];

function rowOf({ id, updated_at, login, action, file_name, edit_count, status }: DraftSummary): Wording[] {
  return [id, updated_at.slice(0, 'YYYY-MM-DDThh:mm:ss'.length), login, action, file_name, String(edit_count), status];
}

function decisionOf({ comment, digest }: DraftOptions): DraftDecision {
  return parseOrFail(decisionSchema, { comment, digest }, (explanation) => new Failure('invalid_request', explanation));
}

function printDrafts(project: string, options: DraftOptions): Promise<void> {
  return withRuntime(options, async ({ runtime, terminal }) => {
    const list = await listDrafts(runtime.drafts, operator(), parseProjectName(project));
    if (options.json) return terminal.printJson(list);
    if (list.drafts.length === 0) return terminal.print(phrase('drafts.cli.none'));
    terminal.printTable([HEADINGS, ...list.drafts.map(rowOf)]);
  });
}

/** Makes a command of work on one draft. */
function onDraft(work: (visit: Visit, context: CommandContext, options: DraftOptions) => Promise<void>) {
  return (project: string, id: string, options: DraftOptions): Promise<void> =>
    withRuntime(options, async (context) => {
      const { drafts } = context.runtime;
      const visit = await visitDraft(drafts, operator(options.user), { ...parseProjectName(project), id });
      await work(visit, context, options);
    });
}

async function show(visit: Visit, { terminal, signal }: CommandContext, options: DraftOptions): Promise<void> {
  const { services, draft } = visit;
  signal.addEventListener('abort', () => services.workspaces.discard(draft.id));
  await ensureChecked(services, draft.id);
  const document = await draftDocument(visit, terminal.reader);
  if (options.json) return terminal.printJson(document);
  const { file_name: file, login, action, status, errors } = document;
  const { report, messages = [] } = document.report ? document : (document.outcome ?? document);
  terminal.print(phrase('drafts.cli.sentBy', { file, login, action, status }));
  if (errors) terminal.print(phrase('cli.error', { text: errors.detail }));
  if (report) terminal.print(...resultLines({ report, messages, numberMatched: report.rows }));
}

async function approve(visit: Visit, { terminal, signal }: CommandContext, options: DraftOptions): Promise<void> {
  const { ended } = await approveDraft(visit, decisionOf(options), terminal.reader);
  signal.addEventListener('abort', () => cancelImport(visit));
  const result = outcomeFor(visit, await ended, terminal.reader);
  if (options.json) terminal.printJson(result);
  else terminal.print(...resultLines(result));
  if (result.report?.status !== 'imported') process.exitCode = EXIT.rejected;
}

async function reject(visit: Visit, { terminal }: CommandContext, options: DraftOptions): Promise<void> {
  await rejectDraft(visit, decisionOf(options));
  if (options.json) terminal.printJson(await draftDocument(visit, terminal.reader));
  else terminal.print(phrase('drafts.cli.rejected', { login: visit.draft.login }));
}

export function addDrafts(program: Command): void {
  const drafts = program.command('drafts').description('uploads that are kept for review, and their approval');
  const decision = (name: string, description: string): Command =>
    commandOf(drafts, `${name} <repository/project> <draft-id>`, description)
      .option('--comment <text>', 'what to tell its sender')
      .option('--user <login>', 'the login to record (default: operator)')
      .option('--json', 'print the HTTP body');

  commandOf(drafts, 'list <repository/project>', "list a project's drafts, the newest first")
    .option('--json', 'print the HTTP body')
    .action(printDrafts);

  commandOf(drafts, 'show <repository/project> <draft-id>', 'print what importing a draft would do')
    .option('--json', 'print the HTTP body')
    .action(onDraft(show));

  decision('approve', 'import a pending draft, if its changes are still those that were sent or last shown')
    .option('--digest <digest>', 'import only if the changes have this digest, from "show --json"')
    .action(onDraft(approve));

  decision('reject', 'give a pending draft back to its sender').action(onDraft(reject));
}
