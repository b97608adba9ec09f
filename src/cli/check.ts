import { relative } from 'node:path';
import type { Command } from 'commander';
import { allActions } from '../actions/resolve.ts';
import { convertOldSyntax, moveSecretsToPrivateFile } from '../authoring/action-file-edits.ts';
import { checkProject, isPublishedByLizmap } from '../authoring/check.ts';
import { checkLizmap } from '../authoring/check-lizmap.ts';
import { explainAction } from '../authoring/explain.ts';
import { suggestionFor } from '../common/citing.ts';
import { Failure } from '../common/failure.ts';
import { phrase, sentences, type Wording } from '../messages/phrase.ts';
import type { ProjectCatalog } from '../projects/catalog.ts';
import { type Diagnostic, diagnosticPhrase, renderDiagnostic } from '../projects/diagnostic.ts';
import { BrokenProject } from '../projects/load.ts';
import type { Runtime } from '../runtime/runtime.ts';
import { type CommandContext, type CommonOptions, commandOf, EXIT, withRuntime } from './common.ts';

interface CheckOptions extends CommonOptions {
  offline?: boolean;
  fix?: boolean;
  explain?: string;
  json?: boolean;
}

/** Relative to the working folder, if the file lies in it. */
function shownPath(catalog: ProjectCatalog, file: string): string {
  const path = catalog.pathOf(file);
  return relative('.', path).startsWith('..') ? path : relative('.', path);
}

interface Fix {
  file: string;
  message: Wording;
}

function convertAll(catalog: ProjectCatalog): Fix[] {
  const fixes: Fix[] = [];
  for (const project of catalog.list()) {
    if (project instanceof BrokenProject) continue;
    for (const actionFile of [project.actionFile, project.privateActionFile]) {
      if (!actionFile || !convertOldSyntax(project, actionFile)) continue;
      const file = shownPath(catalog, actionFile.name);
      fixes.push({ file, message: phrase('cli.converted', { file }) });
    }
  }
  return fixes;
}

function moveAllSecrets(runtime: Runtime): Fix[] {
  const fixes: Fix[] = [];
  for (const project of runtime.catalog.list()) {
    if (project instanceof BrokenProject || !project.actionFile || !isPublishedByLizmap(runtime, project)) continue;
    const file = shownPath(runtime.catalog, project.actionFile.name);
    const count = moveSecretsToPrivateFile(project);
    if (count > 0) fixes.push({ file, message: phrase('lizmap.moved', { file, count, name: project.name }) });
  }
  return fixes;
}

/** `wanted` is an action's name, which `repository/project:` may stand before. */
async function explain({ runtime, terminal }: CommandContext, wanted: string, { json }: CheckOptions): Promise<void> {
  const lines: Wording[] = [];
  const names: string[] = [];
  for (const project of runtime.catalog.list()) {
    if (project instanceof BrokenProject) continue;
    const path = `${project.repository}/${project.name}`;
    if (wanted.includes('/') && !wanted.startsWith(`${path}:`)) continue;
    for (const action of (await allActions(runtime, project)).filter(({ type }) => type !== 'sql')) {
      names.push(wanted.includes('/') ? `${path}:${action.name}` : action.name);
      if (names.at(-1) === wanted) lines.push(path, ...(await explainAction(runtime, project, action)), '');
    }
  }
  if (lines.length === 0) {
    throw new Failure(
      'action_not_found',
      sentences(phrase('explain.noAction', { name: wanted }), suggestionFor(wanted, names)),
    );
  }
  if (json) terminal.printJson({ explanation: lines.map((line) => terminal.render(line)) });
  else terminal.print(...lines.slice(0, -1));
}

async function check({ runtime, terminal }: CommandContext, options: CheckOptions): Promise<void> {
  const { catalog } = runtime;
  const { offline = false } = options;
  const fixes = options.fix ? [...convertAll(catalog), ...moveAllSecrets(runtime)] : [];
  const projects = catalog.list();
  const count = projects.length;
  if (count === 0 && !runtime.lizmap)
    throw new Failure('project_not_found', phrase('cli.noProjects', { folder: catalog.repositories.folder }));

  const diagnostics: Diagnostic[] = await checkLizmap(runtime, { offline });
  await terminal.withProgressBar(phrase('cli.starting'), async (progress) => {
    for (const [index, project] of projects.entries()) {
      progress((100 * index) / count, phrase('cli.checking', { number: index + 1, count }));
      const found =
        project instanceof BrokenProject ? [project.diagnostic] : await checkProject(runtime, project, { offline });
      for (const diagnostic of found) diagnostics.push({ ...diagnostic, file: shownPath(catalog, diagnostic.file) });
    }
  });

  const errors = diagnostics.filter(({ severity }) => severity === 'error').length;
  const warnings = diagnostics.length - errors;
  if (errors > 0) process.exitCode = EXIT.rejected;
  if (options.json) {
    const findings = diagnostics.map((diagnostic) => renderDiagnostic(diagnostic, terminal.reader));
    const fixed = [...new Set(fixes.map(({ file }) => file))];
    return terminal.printJson({ findings, errors, warnings, fixed });
  }
  terminal.print(
    ...fixes.map(({ message }) => message),
    ...diagnostics.map(diagnosticPhrase),
    phrase(offline ? 'cli.checkedOffline' : 'cli.checked', { count, errors, warnings }),
  );
}

export function addCheck(program: Command): void {
  commandOf(program, 'check', 'lint every project; exit 1 when there are errors')
    .option('--offline', 'leave out the checks against the database and Lizmap')
    .option('--fix', 'convert the old syntax, and move what Lizmap must not publish to the private file')
    .option('--explain <action>', "print each field's source, rules and default, for one import")
    .option('--json', 'print JSON')
    .action((options: CheckOptions) =>
      withRuntime(options, (context) =>
        options.explain ? explain(context, options.explain, options) : check(context, options),
      ),
    );
}
