import { Ban, LocateFixed, Pencil, Replace, RotateCcw } from 'lucide';
import type { VNode } from 'preact';
import { Button, IconButton } from '../../ui/controls.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { say } from '../words.ts';
import { ChoiceOptions } from './cell-editor.tsx';
import { changedFields, distanceText, problemText, storedText } from './cells.ts';
import type { GridEditing, SelectedCell } from './grid-editing.ts';
import { OldAndNew } from './grid-row.tsx';
import type { GridProps } from './grid-table.tsx';
import type { GridColumn } from './row-source.ts';

/** The selected cell's problems come first, then the rest of the row's. */
function Facts({ selected: { row, cell }, columns }: { selected: SelectedCell; columns: GridColumn[] }): VNode {
  const problems = new Set([...cell.problems, ...row.problems]);
  const original = cell.original && (cell.original.value ?? say('grid.noValue'));
  return (
    <>
      {[...problems].map((problem) => (
        <li class={problem.severity}>{problemText(problem)}</li>
      ))}
      {row.change === 'invalid' && problems.size === 0 && <li class="error">{say('panel.doesNotFit')}</li>}
      {original && <li>{say('grid.original', { value: original })}</li>}
      {!!row.moved_m && <li>{say('grid.moved', { distance: distanceText(row.moved_m) })}</li>}
      {Object.entries(changedFields(row)).map(([name, values]) => {
        const column = columns.find(({ field }) => field === name);
        return (
          <li>
            <strong>{column?.header ?? name}</strong>{' '}
            <OldAndNew old={storedText(values.old, column)} value={storedText(values.new, column)} />
          </li>
        );
      })}
      {(row.change === 'deleted' || row.change === 'missing') && <li>{say('grid.notInFile')}</li>}
    </>
  );
}

export function ReplaceDialog({ editing }: { editing: GridEditing }): VNode | null {
  const replacing = editing.replacing.value;
  if (!replacing) return null;
  const { column, cell } = replacing;
  const { header } = column;
  const onClose = (answer: FormData | undefined): void => {
    editing.closeReplacing(answer && (String(answer.get('value')) || null));
  };
  return (
    <Dialog
      title={say('grid.replace')}
      agree={say('grid.replaceAll')}
      decline={say('browser.cancel')}
      onClose={onClose}
    >
      <label>
        {cell.value === null
          ? say('grid.fillEmpty', { header })
          : say('grid.replaceWith', { header, value: cell.value })}
        {column.choices ? (
          <select name="value">
            <ChoiceOptions column={column} value={cell.value} />
          </select>
        ) : (
          <input name="value" autocomplete="off" />
        )}
      </label>
    </Dialog>
  );
}

/** Under the rows: all about the selected one, and what can be done with it. */
export function RowDetails({ grid, owner, editing }: GridProps): VNode {
  const selected = editing.selected.value;
  const isLeftOut = selected?.row.change === 'left_out';
  return (
    <div class="grid-details">
      <ul class="facts" tabIndex={0} aria-live="polite" aria-label={say('grid.selectedRow')}>
        {selected && <Facts selected={selected} columns={grid.source.value.columns} />}
        {selected && owner.mayMove(selected.row) && <li class="hint">{say('grid.dragHint')}</li>}
        {!selected && <li class="hint">{say(owner.editable.value ? 'grid.editHint' : 'grid.selectHint')}</li>}
        {grid.isMapPartial.value && <li class="hint">{say('grid.mapPartial')}</li>}
      </ul>
      <div class="buttons">
        {editing.mayEdit.value && (
          <>
            <Button icon={Pencil} onClick={() => editing.run('edit')}>
              {say('grid.edit')}
            </Button>
            <Button icon={Replace} onClick={() => editing.run('replace')}>
              {say('grid.replaceShort')}
            </Button>
          </>
        )}
        {editing.mayLeaveOut.value && (
          <Button icon={isLeftOut ? RotateCcw : Ban} onClick={() => editing.run('leaveOut')}>
            {say(isLeftOut ? 'grid.keep' : 'grid.leaveOut')}
          </Button>
        )}
        {selected?.row.geometry && (
          <IconButton icon={LocateFixed} label={say('grid.zoom')} onClick={() => owner.zoomTo(selected.row)} />
        )}
      </div>
    </div>
  );
}
