import { useSignal } from '@preact/signals';
import { FileDown, History, ListChecks, X } from 'lucide';
import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useRef } from 'preact/hooks';
import { Button, DownloadLink, IconButton } from '../../ui/controls.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { pageLanguage } from '../../words.ts';
import { keyOf, type Target } from '../host.ts';
import type { Panel } from '../panel.ts';
import type { Session } from '../session.ts';
import { isRunning } from '../state.ts';
import { say } from '../words.ts';
import { ExportView, WorkbookTemplateLink } from './downloads.tsx';
import { FileView } from './file-view.tsx';
import { Footer } from './footer.tsx';
import { HistoryView } from './history-view.tsx';
import { OutcomeView } from './outcome-view.tsx';

/** In pixels. */
const SCROLL_MARGIN = 10;

function featureNameOf({ featureId, featureName }: Target): string | undefined {
  if (featureId === null || featureId === undefined) return undefined;
  return featureName ?? say('panel.feature', { id: String(featureId) });
}

function Tools({ session }: { session: Session }): VNode {
  const state = session.store.state.value;
  return (
    <div class="buttons">
      <DownloadLink icon={FileDown} href={session.api.templateUrl(session.address)}>
        {say('panel.template')}
      </DownloadLink>
      <WorkbookTemplateLink session={session} />
      {session.target.action.type === 'import' ? (
        <Button icon={History} isExpanded={state.history.step !== 'closed'} onClick={() => session.toggleHistory()}>
          {say('panel.history')}
        </Button>
      ) : (
        <Button icon={ListChecks} isDisabled={isRunning(state)} onClick={() => session.checkStored()}>
          {say('panel.checkStored')}
        </Button>
      )}
    </div>
  );
}

function QuestionView({ session }: { session: Session }): VNode | null {
  const { question } = session.store.state.value;
  const { title, confirm } = session.target.action;
  const onClose = (answer: FormData | undefined): void => void session.answer(!!answer);
  if (!question) return null;
  if (question.about === 'import') {
    return (
      <Dialog title={title} agree={say('panel.import')} decline={say('browser.cancel')} onClose={onClose}>
        <p>{confirm}</p>
      </Dialog>
    );
  }
  return (
    <Dialog title={say('panel.undo')} agree={say('panel.undo')} decline={say('panel.keepImport')} onClose={onClose}>
      <p>{say('panel.undoQuestion', { file: question.fileName })}</p>
    </Dialog>
  );
}

function SessionView({ panel, session }: { panel: Panel; session: Session }): VNode {
  const { action } = session.target;
  const featureName = featureNameOf(session.target);
  const frame = useRef<HTMLElement>(null);
  const body = useRef<HTMLDivElement>(null);
  const isDraggedOver = useSignal(false);
  useEffect(() => frame.current?.focus(), []);

  // Outcomes and refusals appear near the top, where the user may not be looking.
  const { run, file, history } = session.store.state.value;
  const news = run.step === 'idle' || run.step === 'running' ? undefined : run;
  const isRefused = file.step === 'refused';
  useLayoutEffect(() => {
    if (!news && !isRefused) return;
    const part = body.current?.querySelector<HTMLElement>('.outcome, .file-step');
    const isUnderHistory = part && history.step !== 'closed';
    body.current?.scrollTo({ top: isUnderHistory ? part.offsetTop - SCROLL_MARGIN : 0 });
  }, [news, isRefused]);

  const onDrag = (event: DragEvent): void => {
    event.preventDefault();
    isDraggedOver.value = event.type === 'dragover';
    if (event.type === 'drop') session.reading.choose([...(event.dataTransfer?.files ?? [])]);
  };
  return (
    <section
      ref={frame}
      class={isDraggedOver.value ? 'frame dragged-over' : 'frame'}
      lang={pageLanguage()}
      tabIndex={-1}
      aria-labelledby="title"
      onKeyDown={(event) => event.key === 'Escape' && panel.close()}
      onDragOver={onDrag}
      onDragLeave={onDrag}
      onDrop={onDrag}
    >
      <div class="heading">
        <h2 id="title">
          {action.title}
          {featureName && <small class="feature-name">{featureName}</small>}
        </h2>
        <IconButton icon={X} label={say('browser.close')} onClick={() => panel.close()} />
      </div>
      <div ref={body} class="body">
        {action.description && <p class="muted">{action.description}</p>}
        <Tools session={session} />
        {session.target.action.type === 'import' && <ExportView session={session} />}
        <HistoryView session={session} />
        <OutcomeView session={session} map={panel.host.map} />
        <FileView session={session} />
      </div>
      <Footer session={session} />
      <QuestionView session={session} />
    </section>
  );
}

export function PanelView({ panel }: { panel: Panel }): VNode | null {
  const session = panel.shown.value;
  if (!session) return null;
  return (
    <div class="root">
      <SessionView key={keyOf(session.target)} panel={panel} session={session} />
    </div>
  );
}
