import { Undo2 } from 'lucide';
import type { VNode } from 'preact';
import type { History, HistoryEntry, RejectedEntry } from '../../api/import-api.ts';
import { Button } from '../../ui/controls.tsx';
import { FailureNotice } from '../../ui/notices.tsx';
import { timeText } from '../../words.ts';
import { changesLink } from '../grid/session-grid.ts';
import type { HostMap } from '../host.ts';
import type { Session } from '../session.ts';
import { isRunning } from '../state.ts';
import { say } from '../words.ts';
import { Comment } from './drafts-view.tsx';
import { TableButton } from './table-button.tsx';
import { countsText } from './texts.ts';

function timeOf(entry: HistoryEntry | RejectedEntry): string {
  return 'rejected_at' in entry ? entry.rejected_at : entry.imported_at;
}

function RejectedRun({ entry }: { entry: RejectedEntry }): VNode {
  return (
    <li>
      <div>
        <strong>{entry.file_name}</strong>
        <small>{[timeText(entry.rejected_at), entry.login, entry.detail].join(' · ')}</small>
      </div>
      <span class="badge failed">{say('panel.rejectedRun')}</span>
    </li>
  );
}

interface Props {
  session: Session;
  map: HostMap;
}

function Entry({ session, map, entry }: Props & { entry: HistoryEntry }): VNode {
  const undo = entry.links.find(({ rel }) => rel === 'undo');
  const changes = changesLink(entry);
  const { login, approved_by, edit_count: count } = entry;
  const facts = [
    timeText(entry.imported_at),
    approved_by ? say('review.bothPeople', { sender: login, approver: approved_by }) : login,
    countsText(entry),
    count > 0 && say('draftList.edits', { count }),
  ];
  return (
    <li>
      <div>
        <strong>{entry.file_name}</strong>
        <small>{facts.filter(Boolean).join(' · ')}</small>
        <Comment text={entry.approval_comment} />
        {changes && (
          <Button kind="link" onClick={() => session.grid.openChanges(changes, entry.file_name)}>
            {say('grid.changes')}
          </Button>
        )}
        {!entry.undone_at && <TableButton map={map} layerId={entry.layer_id} importId={entry.id} isLink />}
      </div>
      {undo && (
        <Button
          icon={Undo2}
          isDisabled={isRunning(session.store.state.value)}
          onClick={() => session.askToUndo(undo.href, entry.file_name)}
        >
          {say('panel.undo')}
        </Button>
      )}
      {entry.undone_by && <span class="badge">{say('panel.undoneBy', { login: entry.undone_by })}</span>}
    </li>
  );
}

function Entries({ session, map, history }: Props & { history: History }): VNode {
  const entries = [...history.imports, ...history.rejected].sort(
    (one, other) => Date.parse(timeOf(other)) - Date.parse(timeOf(one)),
  );
  if (entries.length === 0) return <p class="muted">{say('panel.noHistory')}</p>;
  return (
    <ul class="history scroll" tabIndex={0}>
      {entries.map((entry) =>
        'rejected_at' in entry ? (
          <RejectedRun key={entry.id} entry={entry} />
        ) : (
          <Entry map={map} key={entry.id} session={session} entry={entry} />
        ),
      )}
    </ul>
  );
}

export function HistoryView({ session, map }: Props): VNode | null {
  const { history } = session.store.state.value;
  if (history.step === 'closed') return null;
  return (
    <div class="part">
      <h3>{say('panel.history')}</h3>
      {history.step === 'loading' && <p class="muted">{say('panel.loadingHistory')}</p>}
      {history.step === 'failed' && <FailureNotice failure={history.failure} />}
      {history.step === 'listed' && <Entries session={session} map={map} history={history} />}
    </div>
  );
}
