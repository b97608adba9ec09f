import { Trash2 } from 'lucide';
import type { VNode } from 'preact';
import type { DraftSummary } from '../../api/draft-api.ts';
import { IconButton } from '../../ui/controls.tsx';
import { DraftButton } from '../../ui/draft-button.tsx';
import { Notice } from '../../ui/notices.tsx';
import { timeText } from '../../words.ts';
import type { Session } from '../session.ts';
import { draftOf, isPending, isRunning } from '../state.ts';
import { say } from '../words.ts';

function DraftList({
  session,
  title,
  drafts,
}: {
  session: Session;
  title: string;
  drafts: DraftSummary[];
}): VNode | null {
  if (drafts.length === 0) return null;
  return (
    <>
      <h3>{title}</h3>
      <ul class="drafts">
        {drafts.map((draft) => (
          <li key={draft.id}>
            <DraftButton draft={draft} onClick={() => session.openDraft(draft)} />
            {draft.can.delete && (
              <IconButton
                icon={Trash2}
                label={say('review.deleteNamed', { file: draft.file_name })}
                onClick={() => session.askToDelete(draft)}
              />
            )}
          </li>
        ))}
      </ul>
    </>
  );
}

/** The drafts of this action, besides the one on screen. */
export function OtherDrafts({ session }: { session: Session }): VNode | null {
  const state = session.store.state.value;
  const shown = draftOf(state);
  // A draft that is being uploaded has no id yet to tell it by.
  if (!state.drafts || isRunning(state) || (shown && !shown.id && state.file.step === 'reading')) return null;
  const reported = state.run.step === 'reported' ? state.run.task.draft : undefined;
  const isOther = ({ id }: DraftSummary): boolean =>
    ![shown?.id, shown?.id && shown.replacedId, reported?.id].includes(id);
  return (
    <>
      <DraftList
        session={session}
        title={say('draftList.toApprove')}
        drafts={state.drafts.to_approve.filter(isOther)}
      />
      <DraftList session={session} title={say('draftList.own')} drafts={state.drafts.drafts.filter(isOther)} />
    </>
  );
}

export function Comment({ text }: { text: string | null | undefined }): VNode | null {
  return text ? <q class="comment">{text}</q> : null;
}

/** Where the draft on screen stands on its way to approval. */
export function ApprovalNotice({ session }: { session: Session }): VNode | null {
  const state = session.store.state.value;
  const { document } = state.review;
  if (document?.status === 'rejected') {
    return (
      <Notice level="warning">
        {say('review.rejectedBy', { login: document.decided_by ?? '' })}
        <Comment text={document.comment} />
      </Notice>
    );
  }
  if (!document?.submitted_at || !isPending(state)) return null;
  const time = timeText(document.submitted_at);
  return (
    <Notice level="info">
      {document.can.approve ? say('review.sentBy', { login: document.login, time }) : say('review.waiting', { time })}
      {document.partial && <small>{say('review.partial')}</small>}
    </Notice>
  );
}
