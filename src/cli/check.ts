import { join, relative } from 'node:path';
import type { Command } from 'commander';
import { convertOldSyntax } from '../authoring/action-file-edits.ts';
import { checkProject } from '../authoring/check.ts';
import { Failure } from '../common/failure.ts';
import { plural } from '../common/text.ts';
import { ENGLISH_READER } from '../messages/language.ts';
import { describeDiagnostic, type RenderedDiagnostic, renderDiagnostic } from '../projects/diagnostic.ts';
import { BrokenProject } from '../projects/load.ts';
import type { Runtime } from '../runtime/runtime.ts';
import { type CommonOptions, commandOf, EXIT, withRuntime } from './common.ts';
import { print, printJson, withProgressBar } from './output.ts';

interface CheckOptions extends CommonOptions {
  offline?: boolean;
  fix?: boolean;
  json?: boolean;
}

async function check(runtime: Runtime, { offline = false, fix, json }: CheckOptions): Promise<void> {
  const { catalog } = runtime;
  const shown = (file: string): string => {
    const path = join(catalog.folder, file);
    return relative('.', path).startsWith('..') ? path : relative('.', path);
  };
  const fixed = (fix ? catalog.list() : []).flatMap((project) =>
    !(project instanceof BrokenProject) && convertOldSyntax(project) ? [shown(project.actionFile?.name as string)] : [],
  );
  const projects = catalog.list();
  if (projects.length === 0) {
    throw new Failure(
      'project_not_found',
      `${catalog.folder} holds no project. It needs a folder for each repository, with .qgs files in it.`,
    );
  }
  const diagnostics: RenderedDiagnostic[] = [];
  await withProgressBar('Checking', async (progress) => {
    for (const [index, project] of projects.entries()) {
      progress((100 * index) / projects.length, `Checking ${index + 1} of ${projects.length}`);
      const found =
        project instanceof BrokenProject ? [project.diagnostic] : await checkProject(runtime, project, { offline });
      for (const diagnostic of found) {
        diagnostics.push({ ...renderDiagnostic(diagnostic, ENGLISH_READER), file: shown(diagnostic.file) });
      }
    }
  });
  const errors = diagnostics.filter(({ severity }) => severity === 'error').length;
  const warnings = diagnostics.length - errors;
  if (errors > 0) process.exitCode = EXIT.rejected;
  if (json) return printJson({ findings: diagnostics, errors, warnings, fixed });
  print(
    ...fixed.map((file) => `${file}: converted to the current syntax`),
    ...diagnostics.map((diagnostic) => describeDiagnostic(diagnostic)),
  );
  print(
    `${plural(projects.length, 'project')} checked${offline ? ' without the database' : ''}: ${plural(errors, 'error')}, ${plural(warnings, 'warning')}.`,
  );
}

export function addCheck(program: Command): void {
  commandOf(program, 'check', 'lint every project; exit 1 when there are errors')
    .option('--offline', 'leave out the checks against the database')
    .option('--fix', 'convert action files from the old syntax')
    .option('--json', 'print JSON')
    .action((options: CheckOptions) => withRuntime(options, (runtime) => check(runtime, options)));
}
