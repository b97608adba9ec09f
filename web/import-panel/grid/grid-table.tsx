import type { VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import type { DraftRow } from '../../api/draft-api.ts';
import { say } from '../words.ts';
import { CellEditor } from './cell-editor.tsx';
import { widthOf } from './cells.ts';
import type { Grid } from './grid.ts';
import type { GridEditing } from './grid-editing.ts';
import { commandOf, movedCursor } from './grid-keys.ts';
import { cellId, GridRow } from './grid-row.tsx';
import type { GridColumn } from './row-source.ts';
import type { SessionGrid } from './session-grid.ts';
import { useRowWindow } from './use-row-window.ts';

export interface GridProps {
  grid: Grid;
  owner: SessionGrid;
  editing: GridEditing;
}

/** Columns only grow, so that they do not jump about while the user scrolls. */
function useWidths(columns: GridColumn[], rows: ReadonlyMap<number, DraftRow>): number[] {
  const widest = useRef(new Map<string, number>()).current;
  return useMemo(() => {
    const known = [...rows.values()];
    return columns.map((column, at) => {
      const key = `${at} ${column.header}`;
      widest.set(key, Math.max(widest.get(key) ?? 0, widthOf(column, at, known)));
      return widest.get(key) as number;
    });
  }, [columns, rows]);
}

/** The first column does not scroll, and covers what lies under it. */
function revealColumn(scroller: HTMLElement, column: number): void {
  const [head, ...headers] = scroller.querySelectorAll<HTMLElement>('[role=columnheader]');
  const header = headers[column];
  if (!head || !header) return;
  const leastScroll = header.offsetLeft + header.offsetWidth - scroller.clientWidth;
  scroller.scrollLeft = Math.min(Math.max(scroller.scrollLeft, leastScroll), header.offsetLeft - head.offsetWidth);
}

export function GridTable({ grid, owner, editing }: GridProps): VNode {
  const scroller = useRef<HTMLDivElement>(null);
  const { columns, fileName } = grid.source.value;
  const rows = grid.cache.rows.value;
  const total = grid.cache.total.value ?? 0;
  const cursor = grid.cursor.value;
  const open = editing.open.value;
  const widths = useWidths(columns, rows);
  const { first, last, top, height, rowsOnScreen, reveal } = useRowWindow(scroller, total);
  useLayoutEffect(() => grid.cache.want(first, last), [first, last]);

  const revealed = grid.revealed.value;
  useLayoutEffect(() => {
    if (!revealed || !scroller.current) return;
    reveal(cursor?.index ?? 0);
    if (cursor) revealColumn(scroller.current, cursor.column);
    if (revealed.takesFocus) scroller.current.focus({ preventScroll: true });
  }, [revealed, rowsOnScreen]);

  const onKeyDown = (event: KeyboardEvent): void => {
    const moved = movedCursor(event, cursor ?? { index: first, column: 0 }, rowsOnScreen);
    const command = commandOf(event);
    if (moved) grid.select(cursor || event.ctrlKey ? moved : { index: first, column: 0 });
    else if (command) editing.run(command, event.key);
    else return;
    event.preventDefault();
  };
  const editor = open && {
    column: open.at,
    view: (
      <CellEditor
        column={open.column}
        value={open.cell.value}
        typed={open.typed}
        onClose={(value, exit) => editing.closeEditor(value, exit)}
      />
    ),
  };
  const indexes = Array.from({ length: Math.max(0, Math.min(last + 1, total) - first) }, (_, at) => first + at);
  const isCursorDrawn = cursor && indexes.includes(cursor.index) && rows.has(cursor.index);
  return (
    <div
      ref={scroller}
      class="grid-table"
      role="grid"
      tabIndex={0}
      aria-label={say('grid.rowsOf', { file: fileName })}
      aria-rowcount={total + 1}
      aria-readonly={!owner.editable.value}
      aria-activedescendant={isCursorDrawn ? cellId(cursor.index, cursor.column) : undefined}
      style={{ '--columns': widths.map((width) => `minmax(${width}px, ${width}fr)`).join(' ') }}
      onKeyDown={onKeyDown}
    >
      <div class="grid-sheet" style={{ '--width': `${widths.reduce((sum, width) => sum + width, 0)}px` }}>
        <div role="row" class="grid-row header" aria-rowindex={1}>
          <div role="columnheader" class="cell head">
            {say('panel.line')}
          </div>
          {columns.map(({ header, field }) => (
            <div role="columnheader" class={field ? 'cell' : 'cell unused'} title={header}>
              {header || '–'}
            </div>
          ))}
        </div>
        <div role="rowgroup" class="grid-rows" style={{ height: `${height}px`, '--top': `${top}px` }}>
          {indexes.map((index) => (
            <GridRow
              key={rows.get(index)?.line ?? `at ${index}`}
              row={rows.get(index)}
              index={index}
              columns={columns}
              unsaved={owner.unsaved.value}
              selectedColumn={cursor?.index === index ? cursor.column : undefined}
              editor={open && open.row.line === rows.get(index)?.line ? editor : undefined}
              onSelect={(column) => grid.select({ index, column })}
              onOpen={() => open || editing.run('edit')}
            />
          ))}
        </div>
      </div>
    </div>
  );
}
