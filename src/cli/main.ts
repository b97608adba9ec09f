#!/usr/bin/env node
import { setFlagsFromString } from 'node:v8';
import { Command, CommanderError } from 'commander';
import { VERSION } from '../common/package-path.ts';

/** Loading them all takes most of a second, so only the one that is asked for is loaded. */
const COMMANDS: Record<string, () => Promise<(program: Command) => void>> = {
  demo: async () => (await import('./demo.ts')).addDemo,
  serve: async () => (await import('./serve.ts')).addServe,
  worker: async () => (await import('./worker.ts')).addWorker,
  run: async () => (await import('./run.ts')).addRun,
  export: async () => (await import('./export.ts')).addExport,
  check: async () => (await import('./check.ts')).addCheck,
  init: async () => (await import('./init.ts')).addInit,
  imports: async () => (await import('./imports.ts')).addImports,
  drafts: async () => (await import('./drafts.ts')).addDrafts,
  user: async () => (await import('./user.ts')).addUser,
  migrate: async () => (await import('./migrate.ts')).addMigrate,
  sql: async () => (await import('./sql.ts')).addSql,
  lizmap: async () => (await import('./lizmap.ts')).addLizmap,
};

/** The help and a misspelt command need them all. */
function neededCommands(firstArgument = ''): string[] {
  if (firstArgument === '--version' || firstArgument === '-V') return [];
  return Object.hasOwn(COMMANDS, firstArgument) ? [firstArgument] : Object.keys(COMMANDS);
}

// On a machine with much memory, V8 lets the heap grow to four times what is in use before it collects.
// A smaller figure makes imports slower. A larger one takes a draft of a million rows past 300 MB.
setFlagsFromString('--heap-growing-percent=50');
// Because a file's first rows are kept for a while, V8 would take all its rows for long-lived, and collect them slowly.
setFlagsFromString('--no-allocation-site-pretenuring');

// A reader such as `head` may leave early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

const program = new Command('qgs-actions')
  .description('Import, validate and SQL actions for QGIS projects on PostGIS')
  .version(VERSION)
  .exitOverride();
try {
  for (const name of neededCommands(process.argv[2])) {
    const add = await COMMANDS[name]?.();
    add?.(program);
  }
  await program.parseAsync();
} catch (error) {
  const hasOnlyPrintedHelp = error instanceof CommanderError && error.exitCode === 0;
  if (!hasOnlyPrintedHelp) (await import('./report-error.ts')).reportError(error);
}
