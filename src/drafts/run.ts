// Every check and every import of a draft goes through `performAction`, as its sender.
import type { Hash } from 'node:crypto';
import type { Caller } from '../access/identity.ts';
import type { ActionCall, ActionRequest, DraftRun } from '../actions/request.ts';
import type { WordedResult } from '../actions/result.ts';
import { performAction } from '../actions/run-action.ts';
import { Failure } from '../common/failure.ts';
import type { Plan } from '../imports/plan/plan.ts';
import { phrase } from '../messages/phrase.ts';
import type { DraftHead } from './draft.ts';
import { newDigest } from './inspection.ts';
import { openDraftFile, READING_KEYS, type Turn, uploadOf } from './open-draft.ts';
import type { DraftServices } from './services.ts';
import type { StoredEdit } from './shapes.ts';

/** The rights of a local account may have changed since the draft was made. */
export async function senderOf({ accounts }: DraftServices, { request: { caller } }: DraftHead): Promise<Caller> {
  if (!caller.identity.local) return caller;
  const identity = (await accounts.find(caller.identity.login))?.identity;
  if (identity) return { ...caller, identity };
  throw new Failure('forbidden', phrase('drafts.senderGone'));
}

/** Begins the digest with all that decides, besides the file, which new values are written. */
export function digestOf({ settings, parent }: Plan, call: ActionCall, edits: StoredEdit[]): Hash {
  const ofAction = READING_KEYS.map((name) => settings[name]);
  const fields = settings.fields.map(({ name }) => name);
  const values = [settings.missing_rows, settings.computed_fields, settings.lookups, parent?.key];
  return newDigest([call.fileOptions ?? {}, call.options ?? {}, edits, ofAction, fields, values]);
}

export async function runDraft(turn: Turn, run: DraftRun, request: Partial<ActionRequest> = {}): Promise<WordedResult> {
  const { services, draft, workspace, signal } = turn;
  workspace.progress = { percent: 0, message: phrase('drafts.opening') };
  return performAction(services, {
    ...draft.request.call,
    caller: await senderOf(services, draft),
    file: await uploadOf(turn),
    signal,
    progress(percent, _text, message) {
      workspace.progress = { percent, message };
    },
    ...request,
    draft: { open: async (job) => (await openDraftFile(turn, job)).opened, ...run },
  });
}
