import { CommanderError } from 'commander';
import { asFailure, Failure } from '../common/failure.ts';
import { databaseFailure } from '../database/sessions.ts';
import { languageOfTag } from '../messages/language.ts';
import { phrase } from '../messages/phrase.ts';
import { EXIT } from './common.ts';
import { Terminal } from './terminal.ts';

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

export function reportError(error: unknown): void {
  const isFromCommander = error instanceof CommanderError;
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
