import type { VNode } from 'preact';
import type { DraftList, DraftSummary } from '../../import-panel/index.ts';
import { DraftButton } from '../../ui/draft-button.tsx';
import { say } from '../words.ts';

interface Props {
  list: DraftList;
  onOpen(draft: DraftSummary): void;
}

export function DraftsTab({ list, onOpen }: Props): VNode {
  const groups = [
    { title: say('draftList.toApprove'), drafts: list.to_approve },
    { title: say('draftList.own'), drafts: list.drafts },
  ].filter(({ drafts }) => drafts.length > 0);
  if (groups.length === 0) return <p class="muted">{say('draftList.none')}</p>;
  return (
    <>
      {groups.map(({ title, drafts }) => (
        <>
          <h3>{title}</h3>
          {drafts.map((draft) => (
            <DraftButton key={draft.id} draft={draft} namesAction onClick={() => onOpen(draft)} />
          ))}
        </>
      ))}
    </>
  );
}
