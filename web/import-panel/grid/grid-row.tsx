import type { ComponentChildren, VNode } from 'preact';
import type { DraftRow, Edit, RowChange } from '../../api/draft-api.ts';
import { say } from '../words.ts';
import { type Cell, cellOf, distanceText, problemText, worstOf } from './cells.ts';
import type { GridColumn } from './row-source.ts';

interface Props {
  /** Absent until it has come. */
  row?: DraftRow;
  index: number;
  columns: GridColumn[];
  unsaved: Edit[];
  /** The selected cell's column, if it is in this row. */
  selectedColumn?: number;
  editor?: { column: number; view: ComponentChildren };
  onSelect(column: number): void;
  onOpen(): void;
}

export function cellId(index: number, column: number): string {
  return `cell-${index}-${column}`;
}

export function Swatch({ change }: { change: RowChange }): VNode {
  return <span class={`swatch ${change}`} aria-hidden="true" />;
}

export function OldAndNew({ old, value }: { old: string | null; value: string | null }): VNode {
  return (
    <>
      {old === null ? <em>{say('panel.empty')}</em> : <del>{old}</del>}
      {' → '}
      {value === null ? <em class="blanked">{say('grid.blanked')}</em> : <ins>{value}</ins>}
    </>
  );
}

function classOf({ change, original, isUnsaved, problems }: Cell, { field }: GridColumn): string {
  const marks = [worstOf(problems), change && 'changed', (original || isUnsaved) && 'edited', !field && 'unused'];
  return ['cell', ...marks.filter(Boolean)].join(' ');
}

function RowHead({ row }: { row: DraftRow }): VNode {
  const { line, change, moved_m, problems } = row;
  return (
    <>
      <span class="line">{line > 0 && line}</span>
      <Swatch change={change} />
      <span class="change">{say(`grid.change.${change}`)}</span>
      {!!moved_m && <span class="moved">{distanceText(moved_m)}</span>}
      {worstOf(problems) === 'warning' && (
        <span class="warned" role="img" aria-label={say('panel.warning')}>
          !
        </span>
      )}
    </>
  );
}

/** The grid has the keys and the focus, so that scrolling a row away does not lose them. */
export function GridRow({ row, index, columns, unsaved, selectedColumn, editor, onSelect, onOpen }: Props): VNode {
  const cells = row ? columns.map((column, at) => ({ column, cell: cellOf(row, column, at, unsaved) })) : [];
  return (
    <div
      role="row"
      class={`grid-row ${row?.change ?? 'loading'}`}
      aria-rowindex={index + 2}
      aria-selected={selectedColumn !== undefined}
      data-line={row?.line}
    >
      <div role="rowheader" class="cell head" onClick={() => onSelect(selectedColumn ?? 0)}>
        {row ? <RowHead row={row} /> : '…'}
      </div>
      {cells.map(({ column, cell }, at) => (
        <div
          role="gridcell"
          id={cellId(index, at)}
          class={classOf(cell, column)}
          title={cell.problems.map(problemText).join('\n') || undefined}
          aria-selected={at === selectedColumn}
          aria-invalid={worstOf(cell.problems) === 'error' || undefined}
          onClick={() => editor?.column === at || onSelect(at)}
          onDblClick={onOpen}
        >
          {editor?.column === at && editor.view}
          {cell.change ? (
            <OldAndNew old={cell.change.old} value={cell.change.isBlanked ? null : cell.value} />
          ) : (
            cell.value
          )}
        </div>
      ))}
    </div>
  );
}
