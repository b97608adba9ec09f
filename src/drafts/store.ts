// The records of drafts, in the default database.
import type { Queryable, SqlValue } from '../database/database.ts';
import { list } from '../database/sql.ts';
import { asciiJson } from '../imports/check/notes.ts';
import type { ProjectName } from '../projects/catalog.ts';
import type { Draft, DraftHead, DraftResults, StoredFindings } from './draft.ts';

const HEAD_COLUMNS = `id, repository, project, login, login_source, layer_id, request::json, file_name,
  file_bytes::float8, file_checksum, edit_count, revision, status, created_at, updated_at, expires_at,
  coalesce(checked_until > clock_timestamp(), false) AS is_checked, digest, submitted_at, shown_digest, decided_by,
  comment, claim, extract(epoch FROM clock_timestamp() - heartbeat_at)::float8 AS silent_seconds, progress::json`;

export const DRAFT_COLUMNS = `${HEAD_COLUMNS}, edits::json`;

const IS_LIVE = "(expires_at > clock_timestamp() OR status = 'importing')";

/** A new value of a column: a parameter, or SQL. */
export type NewValue = SqlValue | { sql: string };

export const NOW = { sql: 'clock_timestamp()' };

export function inSeconds(seconds: number): { sql: string } {
  return { sql: `clock_timestamp() + interval '${seconds} seconds'` };
}

export async function findDraft(database: Queryable, id: string): Promise<Draft | undefined> {
  const query = `SELECT ${DRAFT_COLUMNS} FROM qgs_actions.drafts WHERE id = $1 AND ${IS_LIVE}`;
  return (await database.query<Draft>(query, [id])).rows[0];
}

export async function findResults(database: Queryable, id: string): Promise<(Draft & DraftResults) | undefined> {
  const query = `SELECT ${DRAFT_COLUMNS}, findings::json, outcome::json FROM qgs_actions.drafts WHERE id = $1`;
  return (await database.query<Draft & DraftResults>(query, [id])).rows[0];
}

/** A project's drafts that have this login or wait for approval, the newest first. */
export async function findDrafts(database: Queryable, name: ProjectName, login: string | null): Promise<DraftHead[]> {
  const { rows } = await database.query<DraftHead>(
    `SELECT ${HEAD_COLUMNS} FROM qgs_actions.drafts
     WHERE repository = $1 AND project = $2 AND ${IS_LIVE} AND ($3::text IS NULL OR login = $3 OR status = 'pending')
     ORDER BY created_at DESC`,
    [name.repository, name.project, login],
  );
  return rows;
}

/** Changes the draft only if its columns still have the `expected` values. Otherwise gives undefined. */
export async function updateDraft(
  database: Queryable,
  expected: { id: string } & Record<string, SqlValue>,
  changes: Record<string, NewValue>,
): Promise<Draft | undefined> {
  const values: SqlValue[] = [];
  function equation([column, value]: [string, NewValue]): string {
    if (value !== null && typeof value === 'object' && 'sql' in value) return `${column} = ${value.sql}`;
    return `${column} = $${values.push(value)}`;
  }
  const assignments = list(Object.entries(changes).map(equation));
  const conditions = Object.entries(expected).map(equation).join(' AND ');
  const statement = `UPDATE qgs_actions.drafts SET ${assignments} WHERE ${conditions} RETURNING ${DRAFT_COLUMNS}`;
  return (await database.query<Draft>(statement, values)).rows[0];
}

/** Does nothing if the draft has been edited or imported meanwhile. */
export async function saveFindings(
  database: Queryable,
  { id, revision, status }: DraftHead,
  findings: StoredFindings,
  lifeSeconds: number,
): Promise<void> {
  const digest = 'found' in findings ? findings.found.digest : null;
  const changes = { findings: asciiJson(findings), digest, checked_until: inSeconds(lifeSeconds) };
  await updateDraft(database, { id, revision, status }, changes);
}

/** False if it is being imported. */
export async function deleteDraftRecord(database: Queryable, id: string): Promise<boolean> {
  const statement = "DELETE FROM qgs_actions.drafts WHERE id = $1 AND status <> 'importing'";
  return (await database.query(statement, [id])).rowCount > 0;
}

/** An import whose server died long ago does not keep its draft. */
export async function deleteExpiredDrafts(database: Queryable): Promise<void> {
  await database.query(
    `DELETE FROM qgs_actions.drafts
     WHERE expires_at <= clock_timestamp() AND (status <> 'importing' OR heartbeat_at < now() - interval '1 day')`,
  );
}
