import { Undo2 } from 'lucide';
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { Button } from '../../ui/controls.tsx';
import { FailureNotice, Notice } from '../../ui/notices.tsx';
import { resultOf } from '../draft-result.ts';
import { UndoEditButton } from '../grid/grid-view.tsx';
import type { HostMap } from '../host.ts';
import type { Session } from '../session.ts';
import { isRunOfDraft, mayEdit, previewOf, type RunState, sourceOf } from '../state.ts';
import { say } from '../words.ts';
import { ApprovalNotice, Comment } from './drafts-view.tsx';
import type { SettingProps } from './reading-settings.tsx';
import { RemediesView } from './remedies.tsx';
import { ReportView } from './report-view.tsx';

interface Props {
  session: Session;
  map: HostMap;
}

type Ended = Exclude<RunState, { step: 'idle' | 'running' }>;

/** Settings are offered only for a draft that is on screen and can be changed. */
function settingsFor(session: Session): SettingProps | undefined {
  const state = session.store.state.value;
  const source = sourceOf(state);
  if (!source || !mayEdit(state)) return undefined;
  return { preview: previewOf(state), choices: source.choices, onChange: (changes) => session.retryWith(changes) };
}

function RunOutcome({ session, map, run }: Props & { run: Ended }): VNode {
  const { fileName = '' } = run.task;
  const isOfDraft = isRunOfDraft(session.store.state.value);
  const settings = isOfDraft ? settingsFor(session) : undefined;
  const approved = run.step === 'reported' && run.decided?.status === 'imported' ? run.decided : undefined;
  const undo = run.step === 'reported' && run.result.links.find(({ rel }) => rel === 'undo');
  return (
    <>
      {fileName && !isOfDraft && <strong>{say('panel.resultOf', { file: fileName })}</strong>}
      {run.step === 'failed' && <FailureNotice failure={run.failure} />}
      {run.step === 'failed' && settings && <RemediesView {...settings} message={run.failure} />}
      {approved?.decided_by && (
        <p>
          {say('review.approvedBy', { sender: approved.login, approver: approved.decided_by })}
          <Comment text={approved.comment} />
        </p>
      )}
      {run.step === 'reported' && (
        <ReportView
          session={session}
          result={run.result}
          picked={run.picked}
          map={map}
          isOfDraft={isOfDraft}
          settings={settings}
        >
          {undo && (
            <Button icon={Undo2} onClick={() => session.askToUndo(undo.href, fileName)}>
              {say('panel.undo')}
            </Button>
          )}
        </ReportView>
      )}
      {run.step === 'undone' && (
        <Notice level="success">
          {say('panel.undone', { removed: run.result.removed, restored: run.result.restored })}
        </Notice>
      )}
      {run.step === 'sentBack' && <Notice level="info">{say('review.sentBack')}</Notice>}
    </>
  );
}

/** What the latest check of the draft has found, or why there could be none. */
function Findings({ session, map }: Props): VNode | null {
  const { checked, document } = session.store.state.value.review;
  const result = useMemo(() => checked && resultOf(checked), [checked]);
  const settings = settingsFor(session);
  if (result) return <ReportView session={session} result={result} map={map} isOfDraft settings={settings} />;
  if (!document?.errors) return null;
  return (
    <>
      <FailureNotice failure={document.errors} />
      {settings && <RemediesView {...settings} message={document.errors} />}
      {document.edit_count > 0 && <UndoEditButton session={session} />}
    </>
  );
}

/** Whether the draft's findings say something that the run does not. */
function showsFindings(session: Session): boolean {
  const state = session.store.state.value;
  const { run, file, review } = state;
  if (file.step === 'refused' || (!review.checked && !review.document?.errors)) return false;
  if (run.step === 'reported' && run.task.purpose === 'checkStored') return false;
  return !isRunOfDraft(state) || (run.step === 'failed' && !!review.checked);
}

export function OutcomeView({ session, map }: Props): VNode | null {
  const { run, review } = session.store.state.value;
  const ended = run.step === 'idle' || run.step === 'running' ? undefined : run;
  const hasFindings = showsFindings(session);
  if (!ended && !hasFindings && !review.failure) return null;
  return (
    <div class="part outcome">
      {review.failure && <FailureNotice failure={review.failure} />}
      <ApprovalNotice session={session} />
      {ended && <RunOutcome session={session} map={map} run={ended} />}
      {ended && hasFindings && !isRunOfDraft(session.store.state.value) && (
        <strong>{say('review.draftOf', { file: review.document?.file_name ?? '' })}</strong>
      )}
      {hasFindings && <Findings session={session} map={map} />}
    </div>
  );
}
