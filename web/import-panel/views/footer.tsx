import { ListChecks, Upload } from 'lucide';
import type { VNode } from 'preact';
import { Button } from '../../ui/controls.tsx';
import type { Session } from '../session.ts';
import { maySend, type Purpose, type RunState } from '../state.ts';
import { say } from '../words.ts';

type Running = Extract<RunState, { step: 'running' }>;

const WORK = {
  validate: 'panel.checking',
  checkStored: 'panel.checking',
  import: 'panel.importing',
  importValid: 'panel.importing',
  undo: 'panel.undoing',
} as const satisfies Record<Purpose, string>;

function stepOf({ task, progress, isCancelling }: Running): { step: string; percent?: number } {
  if (isCancelling) return { step: say('panel.cancelling') };
  switch (progress.stage) {
    case 'sending':
      return { step: say('panel.sending'), percent: progress.percent };
    case 'queued':
      return { step: say('panel.queued') };
    case 'working':
      return { step: progress.message ?? say(WORK[task.purpose]), percent: progress.percent };
  }
}

function ProgressView({ run, onCancel }: { run: Running; onCancel(): void }): VNode {
  const { step, percent } = stepOf(run);
  const canCancel = run.task.purpose !== 'undo' && run.task.purpose !== 'checkStored';
  return (
    <div class="progress">
      <label>
        <span>{percent === undefined ? step : say('panel.percentDone', { step, percent: Math.round(percent) })}</span>
        {/* A bar that has had a value does not go back to having none, so it is made anew. */}
        <progress key={percent === undefined} max={100} value={percent} />
      </label>
      {canCancel && (
        <Button isDisabled={run.isCancelling} onClick={onCancel}>
          {say('browser.cancel')}
        </Button>
      )}
    </div>
  );
}

/** The buttons keep their place while work runs, so that the second half of a double click cannot land on Cancel. */
export function Footer({ session }: { session: Session }): VNode {
  const state = session.store.state.value;
  const writes = session.target.action.type === 'import';
  const isDisabled = !maySend(state);
  const send = (event: MouseEvent, purpose: 'validate' | 'import'): void => {
    // A small file can be in before the second click comes.
    const isSecondClick = event.detail > 1;
    if (!isSecondClick) void session.send(purpose);
  };
  return (
    <div class="footer">
      {state.run.step === 'running' && <ProgressView run={state.run} onCancel={() => session.cancel()} />}
      <div class="buttons">
        <Button
          icon={ListChecks}
          kind={writes ? undefined : 'primary'}
          isDisabled={isDisabled}
          onClick={(event) => send(event, 'validate')}
        >
          {say('panel.validate')}
        </Button>
        {writes && (
          <Button icon={Upload} kind="primary" isDisabled={isDisabled} onClick={(event) => send(event, 'import')}>
            {say('panel.import')}
          </Button>
        )}
      </div>
    </div>
  );
}
