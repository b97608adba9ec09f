import { Failure } from '../common/failure.ts';
import { SqlError, type Transaction } from '../database/database.ts';
import { RESTORE_SEARCH_PATH_SQL, searchFirstSql } from '../database/search-path.ts';
import { databaseFailure } from '../database/sessions.ts';
import { identifier } from '../database/sql.ts';
import { phrase, type Wording } from '../messages/phrase.ts';
import type { Action } from '../projects/action.ts';
import { limitedAnswerSql, pastAnswerLimit } from './answer-limit.ts';
import { readAnswer } from './editor-answer.ts';
import { USUAL_FUNCTION } from './function-place.ts';
import { LARGE_ANSWER_BYTES, readLargeAnswer } from './large-answer.ts';
import type { Message } from './result.ts';

const UNDEFINED_SCHEMA = '3F000';
const UNDEFINED_FUNCTION = '42883';
/** The routine behind PL/pgSQL's RAISE, whichever error code the editor gives it. */
const RAISE_ROUTINE = 'exec_stmt_raise';
const RAISE_EXCEPTION = 'P0001';

export function functionOf(action: Action): { schema: string; name: string } {
  return action.function ?? { schema: 'public', name: USUAL_FUNCTION };
}

export function callSql(action: Action, parameters: string): string {
  const { schema, name } = functionOf(action);
  return `${identifier(schema, name)}(${parameters})::text`;
}

/** An error from within the function has a context. One about the call itself has none. */
function isFunctionMissing({ sqlState, context }: SqlError): boolean {
  return (sqlState === UNDEFINED_SCHEMA || sqlState === UNDEFINED_FUNCTION) && !context;
}

/** The editor wrote this error's text for users. PostgreSQL's own errors are only for administrators. */
function isRaisedByEditor(error: unknown): error is SqlError {
  return error instanceof SqlError && (error.routine === RAISE_ROUTINE || error.sqlState === RAISE_EXCEPTION);
}

export function functionFailure(action: Action, error: unknown): unknown {
  if (isRaisedByEditor(error)) return new Failure('action_refused', error.message);
  return databaseFailure(error, (cause) => {
    const { schema, name } = functionOf(action);
    const detail = isFunctionMissing(cause)
      ? phrase('actions.functionMissing', { action: action.name, name: `${schema}.${name}` })
      : phrase('actions.functionFailed', { action: action.name });
    return new Failure('action_failed', detail, { cause });
  });
}

/** Calls an import's function, after the write. Gives its messages. */
export async function callAfterImport(
  transaction: Transaction,
  action: Action,
  parameters: Record<string, unknown>,
  { answerBytes, schemas }: { answerBytes: number; schemas: string[] },
): Promise<Message<Wording>[]> {
  if (schemas.length > 0) await transaction.script(searchFirstSql(schemas));
  const call = `
    SELECT ${limitedAnswerSql(answerBytes)} AS answer
    FROM (SELECT ${callSql(action, '$1::text::json')} AS answer OFFSET 0) called
    LIMIT 1`;
  const { rows } = await transaction
    .query<{ answer: string | null }>(call, [JSON.stringify(parameters)])
    .catch((error: unknown) =>
      Promise.reject(pastAnswerLimit(action, answerBytes, error) ?? functionFailure(action, error)),
    );
  if (schemas.length > 0) await transaction.script(RESTORE_SEARCH_PATH_SQL);
  // It may have nothing to say, and need not return GeoJSON then.
  const answer = rows[0]?.answer ?? '';
  if (!answer.startsWith('{')) return [];
  if (answer.length <= LARGE_ANSWER_BYTES) return readAnswer(action, answer, Infinity).messages;
  // Its features are not shown, so neither is the warning that some are left out.
  const { messages } = await readLargeAnswer(action, Buffer.from(answer), 0);
  return messages.filter(({ level }) => level === 'info');
}
