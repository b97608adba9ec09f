import { Check, ListChecks, Send, Upload } from 'lucide';
import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { Button } from '../../ui/controls.tsx';
import type { Session } from '../session.ts';
import { isRunning, maySend, type Progress, type Purpose } from '../state.ts';
import { say } from '../words.ts';

const WORK = {
  validate: 'panel.checking',
  checkStored: 'panel.checking',
  import: 'panel.importing',
  importValid: 'panel.importing',
  approve: 'panel.importing',
  reject: 'review.rejecting',
  undo: 'panel.undoing',
} as const satisfies Record<Purpose, string>;

interface ProgressProps {
  step: string;
  percent?: number;
  isCancelling?: boolean;
  onCancel?(): void;
}

function ProgressView({ step, percent, isCancelling, onCancel }: ProgressProps): VNode {
  return (
    <div class="progress">
      <label>
        <span>{percent === undefined ? step : say('panel.percentDone', { step, percent: Math.round(percent) })}</span>
        {/* A bar that has had a value does not go back to having none, so it is made anew. */}
        <progress key={percent === undefined} max={100} value={percent} />
      </label>
      {onCancel && (
        <Button isDisabled={isCancelling} onClick={onCancel}>
          {say('browser.cancel')}
        </Button>
      )}
    </div>
  );
}

function stepOf(progress: Progress, purpose: Purpose): ProgressProps {
  const step = progress.stage === 'sending' ? say('panel.sending') : progress.message || say(WORK[purpose]);
  return { step, percent: progress.percent };
}

/** Of the run if there is one, or else of the draft's upload or check. */
function progressOf(session: Session): ProgressProps | undefined {
  const { run, review } = session.store.state.value;
  if (run.step !== 'running') {
    const onCancel = review.progress?.stage === 'sending' ? () => session.reading.stopUpload() : undefined;
    return review.progress && { ...stepOf(review.progress, 'validate'), onCancel };
  }
  const { purpose } = run.task;
  if (purpose === 'validate') return stepOf(review.progress ?? run.progress, purpose);
  const onCancel = WORK[purpose] === 'panel.importing' ? () => session.cancel() : undefined;
  if (run.isCancelling) return { step: say('panel.cancelling'), isCancelling: true, onCancel };
  return { ...stepOf(run.progress, purpose), onCancel };
}

/** A small file can be in before the second click of a double click comes. */
function onFirstClick(work: () => unknown): (event: MouseEvent) => void {
  return (event) => {
    if (event.detail <= 1) work();
  };
}

function ApproverButtons({ session }: { session: Session }): VNode {
  const state = session.store.state.value;
  const field = useRef<HTMLTextAreaElement>(null);
  const comment = (): string => field.current?.value.trim() ?? '';
  const isBusy = isRunning(state);
  return (
    <>
      <textarea ref={field} rows={2} aria-label={say('review.comment')} placeholder={say('review.comment')} />
      <div class="buttons">
        <Button isDisabled={isBusy} onClick={onFirstClick(() => session.reject(comment()))}>
          {say('review.reject')}
        </Button>
        <Button
          icon={Check}
          kind="primary"
          isDisabled={isBusy || !state.review.checked}
          onClick={onFirstClick(() => session.approve(comment()))}
        >
          {say('review.approve')}
        </Button>
      </div>
    </>
  );
}

function SenderButtons({ session }: { session: Session }): VNode | null {
  if (session.target.isOnlyToApprove) return null;
  const state = session.store.state.value;
  const writes = session.target.action.type === 'import';
  const needsApproval = state.review.document?.needs_approval;
  const isDisabled = !maySend(state);
  return (
    <div class="buttons">
      <Button
        icon={ListChecks}
        kind={writes ? undefined : 'primary'}
        isDisabled={isDisabled}
        onClick={onFirstClick(() => session.send('validate'))}
      >
        {say('panel.validate')}
      </Button>
      {writes && (
        <Button
          icon={needsApproval ? Send : Upload}
          kind="primary"
          isDisabled={isDisabled}
          onClick={onFirstClick(() => session.send('import'))}
        >
          {say(needsApproval ? 'review.submit' : 'panel.import')}
        </Button>
      )}
    </div>
  );
}

/** The buttons keep their place while work runs, so that the second half of a double click cannot land on Cancel. */
export function Footer({ session }: { session: Session }): VNode {
  const state = session.store.state.value;
  const progress = progressOf(session);
  const isApprover = state.review.document?.can.approve;
  return (
    <div class="footer">
      {progress && <ProgressView {...progress} />}
      {isApprover ? (
        <ApproverButtons key={state.review.document?.id} session={session} />
      ) : (
        <SenderButtons session={session} />
      )}
    </div>
  );
}
