import type { VNode } from 'preact';
import type { DraftStatus, DraftSummary } from '../../src/drafts/shapes.ts';
import { DRAFT_LIST } from '../../src/messages/catalogue/draft-list.ts';
import { sayFrom, timeText } from '../words.ts';

const say = sayFrom(DRAFT_LIST);

const BADGES: Record<DraftStatus, string> = {
  open: 'badge',
  pending: 'badge running',
  importing: 'badge running',
  imported: 'badge successful',
  rejected: 'badge failed',
};

interface Props {
  draft: DraftSummary;
  /** For a list of several actions' drafts. */
  namesAction?: boolean;
  onClick(): void;
}

/** One draft of a list. A click opens it. */
export function DraftButton({ draft, namesAction, onClick }: Props): VNode {
  const { status, edit_count: count } = draft;
  const facts = [
    namesAction && draft.action_title,
    draft.can.approve && draft.login,
    timeText(draft.updated_at),
    count > 0 && say('draftList.edits', { count }),
  ];
  return (
    <button type="button" class="draft" onClick={onClick}>
      <span>
        <strong>{draft.file_name}</strong>
        <small>{facts.filter(Boolean).join(' · ')}</small>
      </span>
      {!draft.can.approve && <span class={BADGES[status]}>{say(`draftList.status.${status}`)}</span>}
    </button>
  );
}
