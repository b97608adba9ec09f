#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { asFailure, errorCode, Failure } from '../common/failure.ts';
import { VERSION } from '../common/package-path.ts';
import { databaseFailure } from '../database/sessions.ts';
import { addCheck } from './check.ts';
import { EXIT } from './common.ts';
import { addDemo } from './demo.ts';
import { addImports } from './imports.ts';
import { addInit } from './init.ts';
import { addMigrate } from './migrate.ts';
import { printable, printJson } from './output.ts';
import { addRun } from './run.ts';
import { addServe } from './serve.ts';
import { addSql } from './sql.ts';
import { addUser } from './user.ts';
import { addWorker } from './worker.ts';

function report(error: unknown): void {
  const isUsage = error instanceof CommanderError;
  if (isUsage && error.exitCode === 0) return;
  process.exitCode = EXIT.failed;
  const failure = isUsage
    ? new Failure('invalid_request', error.message.replace(/^error: /, ''))
    : asFailure(databaseFailure(error));
  const body = failure.toBody({ withCause: true });
  if (process.argv.includes('--json')) printJson({ errors: body });
  else if (failure.code === 'internal_error') console.error(failure.cause);
  // Commander has printed its own.
  else if (!isUsage)
    process.stderr.write(printable(`error: ${body.detail}\n${body.cause ? `cause: ${body.cause}\n` : ''}`));
}

// A reader such as `head` may leave early.
process.stdout.on('error', (error) => {
  if (errorCode(error) !== 'EPIPE') throw error;
});

const program = new Command('qgs-actions')
  .description('Import, validate and SQL actions for QGIS projects on PostGIS')
  .version(VERSION)
  .exitOverride();
for (const add of [addDemo, addServe, addWorker, addRun, addCheck, addInit, addImports, addUser, addMigrate, addSql])
  add(program);
await program.parseAsync().catch(report);
