import { relative } from 'node:path';
import type { Command } from 'commander';
import { convertOldSyntax } from '../authoring/action-file-edits.ts';
import { checkProject } from '../authoring/check.ts';
import { Failure } from '../common/failure.ts';
import { phrase } from '../messages/phrase.ts';
import type { ProjectCatalog } from '../projects/catalog.ts';
import { type Diagnostic, diagnosticPhrase, renderDiagnostic } from '../projects/diagnostic.ts';
import { BrokenProject } from '../projects/load.ts';
import { type CommandContext, type CommonOptions, commandOf, EXIT, withRuntime } from './common.ts';

interface CheckOptions extends CommonOptions {
  offline?: boolean;
  fix?: boolean;
  json?: boolean;
}

/** Relative to the working folder, if the file lies in it. */
function shownPath(catalog: ProjectCatalog, file: string): string {
  const path = catalog.pathOf(file);
  return relative('.', path).startsWith('..') ? path : relative('.', path);
}

/** Gives the files that were converted. */
function convertAll(catalog: ProjectCatalog): string[] {
  const converted: string[] = [];
  for (const project of catalog.list()) {
    if (project instanceof BrokenProject || !project.actionFile) continue;
    if (convertOldSyntax(project)) converted.push(shownPath(catalog, project.actionFile.name));
  }
  return converted;
}

async function check({ runtime, terminal }: CommandContext, options: CheckOptions): Promise<void> {
  const { catalog } = runtime;
  const { offline = false } = options;
  const fixed = options.fix ? convertAll(catalog) : [];
  const projects = catalog.list();
  const count = projects.length;
  if (count === 0)
    throw new Failure('project_not_found', phrase('cli.noProjects', { folder: catalog.repositories.folder }));

  const diagnostics: Diagnostic[] = [];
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
    return terminal.printJson({ findings, errors, warnings, fixed });
  }
  terminal.print(
    ...fixed.map((file) => phrase('cli.converted', { file })),
    ...diagnostics.map(diagnosticPhrase),
    phrase(offline ? 'cli.checkedOffline' : 'cli.checked', { count, errors, warnings }),
  );
}

export function addCheck(program: Command): void {
  commandOf(program, 'check', 'lint every project; exit 1 when there are errors')
    .option('--offline', 'leave out the checks against the database')
    .option('--fix', 'convert action files from the old syntax')
    .option('--json', 'print JSON')
    .action((options: CheckOptions) => withRuntime(options, (context) => check(context, options)));
}
