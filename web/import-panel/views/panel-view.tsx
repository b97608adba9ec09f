import { signal, useSignal } from '@preact/signals';
import { ArrowLeft, FileDown, History, ListChecks, Table2, X } from 'lucide';
import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useRef } from 'preact/hooks';
import { Button, DownloadLink, IconButton } from '../../ui/controls.tsx';
import { pageLanguage } from '../../words.ts';
import { GridView } from '../grid/grid-view.tsx';
import { keyOf, type Target } from '../host.ts';
import type { Panel } from '../panel.ts';
import type { Session } from '../session.ts';
import { isRunning } from '../state.ts';
import { say } from '../words.ts';
import { ExportView, WorkbookTemplateLink } from './downloads.tsx';
import { OtherDrafts } from './drafts-view.tsx';
import { FileView } from './file-view.tsx';
import { Footer } from './footer.tsx';
import { HistoryView } from './history-view.tsx';
import { OutcomeView } from './outcome-view.tsx';
import { QuestionView } from './question-view.tsx';
import { UnknownValues } from './unknown-values.tsx';

/** In pixels. */
const SCROLL_MARGIN = 10;

const phoneQuery = matchMedia('(max-width: 760px)');
const isPhone = signal(phoneQuery.matches);
phoneQuery.addEventListener('change', ({ matches }) => {
  isPhone.value = matches;
});

function featureNameOf({ featureId, featureName }: Target): string | undefined {
  if (featureId === null || featureId === undefined) return undefined;
  return featureName ?? say('panel.feature', { id: String(featureId) });
}

/** An approver need not be allowed to run the action, and then has neither its template nor its history. */
function Tools({ session }: { session: Session }): VNode | null {
  const state = session.store.state.value;
  if (session.target.isOnlyToApprove || state.review.document?.can.approve) return null;
  return (
    <>
      <div class="buttons">
        <DownloadLink icon={FileDown} href={session.api.templateUrl(session.address)}>
          {say('panel.template')}
        </DownloadLink>
        <WorkbookTemplateLink session={session} />
        {session.target.action.type === 'import' ? (
          <Button
            icon={History}
            isExpanded={state.history.step !== 'closed'}
            onClick={() => session.lists.toggleHistory()}
          >
            {say('panel.history')}
          </Button>
        ) : (
          <Button icon={ListChecks} isDisabled={isRunning(state)} onClick={() => session.checkStored()}>
            {say('panel.checkStored')}
          </Button>
        )}
      </div>
      {session.target.action.type === 'import' && <ExportView session={session} />}
    </>
  );
}

function Body({ session, panel, isHidden }: { session: Session; panel: Panel; isHidden: boolean }): VNode {
  const { description } = session.target.action;
  const body = useRef<HTMLDivElement>(null);

  // Outcomes and refusals appear near the top, where the user may not be looking.
  const { run, file, history, review } = session.store.state.value;
  const news = run.step === 'idle' || run.step === 'running' ? undefined : run;
  const isRefused = file.step === 'refused';
  useLayoutEffect(() => {
    if (!news && !isRefused && !review.failure) return;
    const part = body.current?.querySelector<HTMLElement>('.outcome, .file-step');
    const isUnderHistory = part && history.step !== 'closed';
    body.current?.scrollTo({ top: isUnderHistory ? part.offsetTop - SCROLL_MARGIN : 0 });
  }, [news, isRefused, review.failure]);

  return (
    <div ref={body} class="body" hidden={isHidden}>
      {description && <p class="muted">{description}</p>}
      <Tools session={session} />
      <HistoryView session={session} map={panel.host.map} />
      <OutcomeView session={session} map={panel.host.map} />
      <UnknownValues session={session} />
      <FileView session={session} />
      <OtherDrafts session={session} />
    </div>
  );
}

function SessionView({ panel, session, holdsGrid }: { panel: Panel; session: Session; holdsGrid: boolean }): VNode {
  const featureName = featureNameOf(session.target);
  const frame = useRef<HTMLElement>(null);
  const isDraggedOver = useSignal(false);
  useEffect(() => frame.current?.focus(), []);

  const { isInFront } = session.grid;
  const grid = holdsGrid ? session.grid.current.value : undefined;
  const showsGrid = !!grid && isInFront.value;
  const toggleGrid = (): void => {
    isInFront.value = !isInFront.value;
  };
  const onDrag = (event: DragEvent): void => {
    event.preventDefault();
    isDraggedOver.value = event.type === 'dragover';
    if (event.type === 'drop') session.reading.choose([...(event.dataTransfer?.files ?? [])]);
  };
  return (
    <section
      ref={frame}
      class={['frame', isDraggedOver.value && 'dragged-over', showsGrid && 'with-grid'].filter(Boolean).join(' ')}
      lang={pageLanguage()}
      tabIndex={-1}
      aria-labelledby="title"
      onKeyDown={(event) => event.key === 'Escape' && (showsGrid ? toggleGrid() : panel.close())}
      onDragOver={onDrag}
      onDragLeave={onDrag}
      onDrop={onDrag}
    >
      <div class="heading">
        <h2 id="title">
          {session.target.action.title}
          {featureName && <small class="feature-name">{featureName}</small>}
        </h2>
        {grid && (
          <Button icon={showsGrid ? ArrowLeft : Table2} onClick={toggleGrid}>
            {say(showsGrid ? 'grid.back' : 'panel.rows')}
          </Button>
        )}
        <IconButton icon={X} label={say('browser.close')} onClick={() => panel.close()} />
      </div>
      <Body session={session} panel={panel} isHidden={showsGrid} />
      {showsGrid && <GridView key={grid} session={session} grid={grid} />}
      <Footer session={session} />
      <QuestionView session={session} />
    </section>
  );
}

export function PanelView({ panel, hasGridElement }: { panel: Panel; hasGridElement: boolean }): VNode | null {
  const session = panel.shown.value;
  if (!session) return null;
  const holdsGrid = !hasGridElement || isPhone.value;
  return (
    <div class="root">
      <SessionView key={keyOf(session.target)} panel={panel} session={session} holdsGrid={holdsGrid} />
    </div>
  );
}

/** The grid in the place that the host has given it. */
export function SpreadGrid({ panel }: { panel: Panel }): VNode | null {
  const session = panel.shown.value;
  const grid = session?.grid.current.value;
  if (!session || !grid || isPhone.value) return null;
  return (
    <div class="root" lang={pageLanguage()}>
      <GridView key={grid} session={session} grid={grid} isSpread />
    </div>
  );
}
