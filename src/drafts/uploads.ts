// A draft's file, in parts in the database, and the quota of its user.

import type { Caller } from '../access/identity.ts';
import { type Owner, ownerOf } from '../access/owners.ts';
import type { ActionCall, ActionRequest } from '../actions/request.ts';
import { type Resolved, targetLayer } from '../actions/resolve.ts';
import { Failure } from '../common/failure.ts';
import type { Queryable, Transaction } from '../database/database.ts';
import { repertoireOf } from '../database/repertoire.ts';
import { asciiJson } from '../imports/check/notes.ts';
import { phrase } from '../messages/phrase.ts';
import type { Settings } from '../settings/schema.ts';
import type { Upload } from '../tabular/upload.ts';
import { type DraftHead, draftNotFound } from './draft.ts';
import type { DraftServices } from './services.ts';
import { deleteExpiredDrafts, inSeconds } from './store.ts';

const PART_BYTES = 2 ** 20;

export interface NewDraft {
  id: string;
  resolved: Resolved;
  request: ActionRequest;
  file: Upload;
  /** With it, the draft waits for approval from the start. */
  digest?: string;
}

export function requestJson(call: ActionCall, caller: Caller): string {
  return asciiJson({ call, caller });
}

function callOf({ resolved, request, digest }: NewDraft): ActionCall {
  const { repository, project, name, wkt, mapCenter, mapExtent, options, fileOptions } = request;
  const layerId = resolved.layer?.id;
  const featureId = resolved.action.scope === 'feature' ? request.featureId : undefined;
  const partial = digest !== undefined && request.partial;
  return { repository, project, name, layerId, featureId, wkt, mapCenter, mapExtent, options, fileOptions, partial };
}

/** The new draft is already among those that are counted. */
async function checkQuota(transaction: Transaction, owner: Owner, limits: Settings['limits']): Promise<void> {
  const { rows } = await transaction.query<{ count: number; bytes: number }>(
    `SELECT count(*)::int AS count, sum(file_bytes)::float8 AS bytes FROM qgs_actions.drafts
     WHERE login = $1 AND login_source = $2 AND status <> 'imported'`,
    [owner.login, owner.login_source],
  );
  const { count = 0, bytes = 0 } = rows[0] ?? {};
  if (count > limits.drafts) throw new Failure('limit_exceeded', phrase('drafts.tooMany', { most: limits.drafts }));
  if (bytes > limits.draft_bytes) {
    throw new Failure('limit_exceeded', phrase('drafts.tooLarge', { most: String(limits.draft_bytes) }));
  }
}

/** Imported drafts do not fill the quota, but their answers take room too. */
async function deleteOldOutcomes(transaction: Transaction, owner: Owner, mostKept: number): Promise<void> {
  await transaction.query(
    `DELETE FROM qgs_actions.drafts WHERE id IN (
       SELECT id FROM qgs_actions.drafts WHERE login = $1 AND login_source = $2 AND status = 'imported'
       ORDER BY updated_at DESC OFFSET $3)`,
    [owner.login, owner.login_source, mostKept],
  );
}

/** With a question mark for each character that the database's encoding lacks. */
export async function storableText(database: Queryable, text: string): Promise<string> {
  return (await repertoireOf(database)).storable?.(text) ?? text;
}

/** Does nothing if a draft has that id, as when a job runs a second time. */
export async function storeDraft({ databases, settings }: DraftServices, draft: NewDraft): Promise<void> {
  const { id, resolved, request, file, digest = null } = draft;
  const owner = ownerOf(request.caller.identity);
  const values = [
    id,
    resolved.project.repository,
    resolved.project.name,
    owner.login,
    owner.login_source,
    targetLayer(resolved).id,
    requestJson(callOf(draft), request.caller),
    await storableText(databases.default, file.name),
    file.size,
    await file.checksum(),
    digest === null ? 'open' : 'pending',
    digest,
  ];
  await databases.ensureInstalled(databases.default);
  await deleteExpiredDrafts(databases.default);
  await databases.default.transaction({ bulk: true, signal: request.signal }, async (transaction) => {
    // One upload of a user at a time, or several could pass the quota together.
    await transaction.query("SELECT pg_advisory_xact_lock(hashtext('qgs_actions.drafts'), hashtext($1))", [
      owner.login,
    ]);
    const { rowCount } = await transaction.query(
      `INSERT INTO qgs_actions.drafts (id, repository, project, login, login_source, layer_id, request, file_name,
         file_bytes, file_checksum, status, shown_digest, submitted_at, expires_at)
       VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12,
         CASE WHEN $11 = 'pending' THEN clock_timestamp() END, ${inSeconds(settings.limits.draft_seconds).sql})
       ON CONFLICT (id) DO NOTHING`,
      values,
    );
    if (rowCount === 0) return;
    await checkQuota(transaction, owner, settings.limits);
    await deleteOldOutcomes(transaction, owner, settings.limits.drafts);
    let part = 0;
    for await (const data of file.chunks({ bytes: PART_BYTES })) {
      await transaction.query('INSERT INTO qgs_actions.draft_parts VALUES ($1, $2, $3)', [id, part++, data]);
    }
  });
}

/** Holds no connection between parts. */
export async function* readParts(database: Queryable, { id, file_bytes }: DraftHead): AsyncGenerator<Buffer> {
  for (let part = 0; part * PART_BYTES < file_bytes; part++) {
    const { rows } = await database.query<{ data: Buffer }>(
      'SELECT data FROM qgs_actions.draft_parts WHERE draft_id = $1 AND part = $2',
      [id, part],
    );
    if (!rows[0]) throw draftNotFound();
    yield rows[0].data;
  }
}

export async function deleteParts(database: Queryable, id: string): Promise<void> {
  await database.query('DELETE FROM qgs_actions.draft_parts WHERE draft_id = $1', [id]);
}
