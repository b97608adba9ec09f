// `[limits] answer_bytes` for an editor's function. The statement that calls it fails, so its work is rolled back and
// its answer never leaves the database.
import { Failure } from '../common/failure.ts';
import { SqlError } from '../database/database.ts';
import { sqlFile } from '../database/sql-file.ts';
import { phrase } from '../messages/phrase.ts';
import type { Action } from '../projects/action.ts';
import { LARGE_ANSWER_BYTES } from './large-answer.ts';

const INVALID_TEXT = '22P02';
/** Our own text, which PostgreSQL cites in any language. */
const MARK = 'qgs_actions_answer_bytes';

/** Gives the text column `answer`, or fails. Select it with `LIMIT 1`. */
export function limitedAnswerSql(limitBytes: number): string {
  return sqlFile('actions/limited-answer', { limit: limitBytes, large: LARGE_ANSWER_BYTES, mark: MARK });
}

/** Undefined for any other error. */
export function pastAnswerLimit(action: Action, limitBytes: number, error: unknown): Failure | undefined {
  if (!(error instanceof SqlError) || error.sqlState !== INVALID_TEXT || !error.message.includes(MARK))
    return undefined;
  const detail = phrase('jobs.answerTooLarge', { action: action.name, limit: String(limitBytes) });
  return new Failure('limit_exceeded', detail);
}
