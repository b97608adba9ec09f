#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { asFailure, errorCode, Failure } from '../common/failure.ts';
import { VERSION } from '../common/package-path.ts';
import { databaseFailure } from '../database/sessions.ts';
import { languageOfTag } from '../messages/language.ts';
import { phrase } from '../messages/phrase.ts';
import { addCheck } from './check.ts';
import { EXIT } from './common.ts';
import { addDemo } from './demo.ts';
import { addDrafts } from './drafts.ts';
import { addExport } from './export.ts';
import { addImports } from './imports.ts';
import { addInit } from './init.ts';
import { addMigrate } from './migrate.ts';
import { addRun } from './run.ts';
import { addServe } from './serve.ts';
import { addSql } from './sql.ts';
import { Terminal } from './terminal.ts';
import { addUser } from './user.ts';
import { addWorker } from './worker.ts';

/** Read from the arguments themselves, since they may be what is wrong. */
function terminalOfArguments(): Terminal {
  const args = process.argv.flatMap((argument) => argument.split(/(?<=^--lang)=/));
  const at = args.lastIndexOf('--lang');
  return new Terminal({ lang: at < 0 ? undefined : languageOfTag(args[at + 1]) });
}

function failureOf(error: unknown): Failure {
  if (error instanceof CommanderError) return new Failure('invalid_request', error.message.replace(/^error: /, ''));
  return asFailure(databaseFailure(error));
}

function report(error: unknown): void {
  const isFromCommander = error instanceof CommanderError;
  if (isFromCommander && error.exitCode === 0) return;
  process.exitCode = EXIT.failed;
  const terminal = terminalOfArguments();
  const failure = failureOf(error);
  const body = failure.toBody({ withCause: true, reader: terminal.reader });
  if (process.argv.includes('--json')) {
    terminal.printJson({ errors: body });
  } else if (failure.code === 'internal_error') {
    console.error(failure.cause);
  } else if (!isFromCommander) {
    // Commander prints its own.
    terminal.printError(phrase('cli.error', { text: body.detail }));
    if (body.cause) terminal.printError(phrase('cli.cause', { text: body.cause }));
  }
}

// A reader such as `head` may leave early.
process.stdout.on('error', (error) => {
  if (errorCode(error) !== 'EPIPE') throw error;
});

const program = new Command('qgs-actions')
  .description('Import, validate and SQL actions for QGIS projects on PostGIS')
  .version(VERSION)
  .exitOverride();
for (const add of [
  addDemo,
  addServe,
  addWorker,
  addRun,
  addExport,
  addCheck,
  addInit,
  addImports,
  addDrafts,
  addUser,
  addMigrate,
  addSql,
])
  add(program);
await program.parseAsync().catch(report);
