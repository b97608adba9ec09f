// What is made of a draft only when it is asked for.
import type { Caller } from '../access/identity.ts';
import { changesOf } from '../actions/changes.ts';
import { previewFile } from '../actions/file-help.ts';
import { rejectedRows } from '../actions/history.ts';
import type { DraftRun } from '../actions/request.ts';
import { Failure } from '../common/failure.ts';
import type { Batches } from '../imports/changes/change-files.ts';
import type { Preview } from '../imports/file-help.ts';
import { ENGLISH_READER, type Reader } from '../messages/language.ts';
import { phrase } from '../messages/phrase.ts';
import { inTurn, requireRows } from './check.ts';
import { reachOf } from './inspection.ts';
import { uploadOf } from './open-draft.ts';
import { outOfReach, seesAllOf, type Visit } from './rights.ts';
import { runDraft, senderOf } from './run.ts';

/** Of the file as it was sent, without the edits. */
export function draftPreview({ services, draft: { id } }: Visit, reader: Reader): Promise<Preview> {
  return inTurn(services, id, async (turn) => {
    requireRows(turn);
    const { call } = turn.draft.request;
    const sender = await senderOf(services, turn.draft);
    return previewFile(services, sender, call, await uploadOf(turn), call.fileOptions ?? {}, reader);
  });
}

/** Validates the draft as a file would be, and finds the id in the answer's link. The download is the sender's. */
function makeDownload(visit: Visit, rel: string, reader: Reader): Promise<{ id?: string; sender: Caller }> {
  const run: DraftRun = {
    async inspect(transaction, tried) {
      if (!seesAllOf(visit, await reachOf(transaction, tried))) throw outOfReach();
    },
  };
  return inTurn(visit.services, visit.draft.id, async (turn) => {
    requireRows(turn);
    const { links } = await runDraft(turn, run, { validateOnly: true, reader });
    const id = links.find((link) => link.rel === rel)?.href.match(/\/(?:rejected|changes)\/([\da-f-]{36})/)?.[1];
    return { id, sender: await senderOf(turn.services, turn.draft) };
  });
}

export async function draftRejectedRows(visit: Visit, reader: Reader): Promise<AsyncGenerator<Buffer>> {
  const { id, sender } = await makeDownload(visit, 'rejected-rows', reader);
  if (!id) throw new Failure('not_found', phrase('drafts.noRejectedRows'));
  return rejectedRows(visit.services, sender, visit.draft, id);
}

export async function draftChanges(visit: Visit): Promise<Batches> {
  const { id, sender } = await makeDownload(visit, 'changes', ENGLISH_READER);
  return id ? changesOf(visit.services, sender, visit.draft, id) : [];
}
