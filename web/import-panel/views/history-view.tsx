import { Undo2 } from 'lucide';
import type { VNode } from 'preact';
import type { HistoryEntry } from '../../api/import-api.ts';
import { Button } from '../../ui/controls.tsx';
import { FailureNotice } from '../../ui/notices.tsx';
import { pageLanguage } from '../../words.ts';
import type { Session } from '../session.ts';
import { isRunning } from '../state.ts';
import { say } from '../words.ts';
import { countsText } from './texts.ts';

function Entry({ session, entry }: { session: Session; entry: HistoryEntry }): VNode {
  const when = new Date(entry.imported_at).toLocaleString(pageLanguage(), { dateStyle: 'medium', timeStyle: 'short' });
  const undo = entry.links.find(({ rel }) => rel === 'undo');
  return (
    <li>
      <div>
        <strong>{entry.file_name}</strong>
        <small>{[when, entry.login, countsText(entry)].join(' · ')}</small>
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

export function HistoryView({ session }: { session: Session }): VNode | null {
  const { history } = session.store.state.value;
  if (history.step === 'closed') return null;
  return (
    <div class="part">
      <h3>{say('panel.history')}</h3>
      {history.step === 'loading' && <p class="muted">{say('panel.loadingHistory')}</p>}
      {history.step === 'failed' && <FailureNotice failure={history.failure} />}
      {history.step === 'listed' && history.entries.length === 0 && <p class="muted">{say('panel.noHistory')}</p>}
      {history.step === 'listed' && history.entries.length > 0 && (
        <ul class="history scroll" tabIndex={0}>
          {history.entries.map((entry) => (
            <Entry key={entry.id} session={session} entry={entry} />
          ))}
        </ul>
      )}
    </div>
  );
}
