import { useSignal } from '@preact/signals';
import { ChevronsDown, ChevronsUp, Download, Undo2, X } from 'lucide';
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { Button, DownloadLink, IconButton } from '../../ui/controls.tsx';
import { FailureNotice, FailureText, Notice } from '../../ui/notices.tsx';
import type { Session } from '../session.ts';
import { mayEdit } from '../state.ts';
import { say } from '../words.ts';
import type { Grid } from './grid.ts';
import { GridEditing } from './grid-editing.ts';
import { GridFilters } from './grid-filters.tsx';
import { GridTable } from './grid-table.tsx';
import { ReplaceDialog, RowDetails } from './row-details.tsx';
import type { RowSource } from './row-source.ts';

export function UndoEditButton({ session }: { session: Session }): VNode {
  const state = session.store.state.value;
  const count = state.review.document?.edit_count ?? 0;
  return (
    <Button icon={Undo2} isDisabled={count === 0 || !mayEdit(state)} onClick={() => session.grid.undoEdit()}>
      {say('grid.undoEdit')}
    </Button>
  );
}

function DraftTools({ session }: { session: Session }): VNode {
  const { document } = session.store.state.value.review;
  const count = document?.edit_count ?? 0;
  const isBusy = session.grid.unsaved.value.length > 0;
  return (
    <>
      <span class="muted edit-count" role="status">
        {isBusy ? say('grid.checking') : count > 0 && say('draftList.edits', { count })}
      </span>
      {document?.can.edit && <UndoEditButton session={session} />}
    </>
  );
}

function ChangesHeading({
  session,
  source: { past, fileName },
}: {
  session: Session;
  source: RowSource;
}): VNode | null {
  if (!past) return null;
  return (
    <div class="grid-bar">
      <strong class="grid-title">{say('grid.changesOf', { file: fileName })}</strong>
      {past.shown < past.count && <span class="muted">{say('grid.firstChanges', past)}</span>}
      <DownloadLink icon={Download} href={session.api.downloadUrl(past.href)}>
        {say('grid.download')}
      </DownloadLink>
      <IconButton icon={X} label={say('grid.hideChanges')} onClick={() => session.grid.hideChanges()} />
    </div>
  );
}

/** `isSpread`: it has a place of its own, whose height it chooses. */
export function GridView({ session, grid, isSpread }: { session: Session; grid: Grid; isSpread?: boolean }): VNode {
  const owner = session.grid;
  const editing = useMemo(() => new GridEditing(grid, owner), [grid, owner]);
  const isTall = useSignal(false);
  const source = grid.source.value;
  const loadFailure = grid.cache.failure.value;
  const editFailure = session.store.state.value.review.failure;
  const toggleHeight = (): void => {
    isTall.value = !isTall.value;
  };
  return (
    <section
      class={['grid', isSpread && 'spread', isTall.value && 'tall'].filter(Boolean).join(' ')}
      aria-label={say('panel.rows')}
      aria-busy={owner.unsaved.value.length > 0}
    >
      <ChangesHeading session={session} source={source} />
      <div class="grid-bar">
        <GridFilters grid={grid} />
        {!source.past && <DraftTools session={session} />}
        {isSpread && (
          <IconButton
            icon={isTall.value ? ChevronsDown : ChevronsUp}
            label={say(isTall.value ? 'grid.shrink' : 'grid.enlarge')}
            onClick={toggleHeight}
          />
        )}
      </div>
      {editFailure && !isSpread && <FailureNotice failure={editFailure} />}
      {loadFailure && (
        <Notice level="error">
          <FailureText failure={loadFailure} />{' '}
          <Button kind="link" onClick={() => grid.retry()}>
            {say('grid.retry')}
          </Button>
        </Notice>
      )}
      <GridTable grid={grid} owner={owner} editing={editing} />
      <RowDetails grid={grid} owner={owner} editing={editing} />
      <ReplaceDialog editing={editing} />
    </section>
  );
}
