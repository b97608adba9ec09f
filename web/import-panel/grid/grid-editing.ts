import { computed, signal } from '@preact/signals';
import type { DraftRow } from '../../api/draft-api.ts';
import type { Exit } from './cell-editor.tsx';
import { type Cell, cellOf } from './cells.ts';
import type { Grid } from './grid.ts';
import type { Command } from './grid-keys.ts';
import type { GridColumn } from './row-source.ts';
import type { SessionGrid } from './session-grid.ts';

export interface SelectedCell {
  row: DraftRow;
  column: GridColumn;
  /** The column's place. */
  at: number;
  cell: Cell;
}

/** What the keys and the buttons do to the selected cell. */
export class GridEditing {
  /** The cell whose editor is open. It is named by its line, so it stays put when an earlier edit moves the rows. */
  readonly open = signal<SelectedCell & { typed?: string }>();
  /** The cell whose value is to be replaced throughout its column. */
  readonly replacing = signal<SelectedCell>();
  readonly #grid: Grid;
  readonly #owner: SessionGrid;

  readonly selected = computed((): SelectedCell | undefined => {
    const row = this.#grid.selected.value;
    const at = this.#grid.cursor.value?.column ?? 0;
    const column = this.#grid.source.value.columns[at];
    return row && column && { row, column, at, cell: cellOf(row, column, at, this.#owner.unsaved.value) };
  });

  /** A stored row that the file lacks has no cells of its own. */
  readonly mayEdit = computed(() => !!this.#owner.editable.value && (this.selected.value?.row.line ?? 0) > 0);
  readonly mayLeaveOut = computed(() => this.mayEdit.value && !!this.#owner.editable.value?.allows.leave_out);

  constructor(grid: Grid, owner: SessionGrid) {
    this.#grid = grid;
    this.#owner = owner;
  }

  run(command: Command, typed?: string): void {
    const selected = this.selected.value;
    if (command === 'undo' && this.#owner.editable.value) void this.#owner.undoEdit();
    if (!selected || !this.mayEdit.value) return;
    // The cells of such a row are cut short, and saving one would lose the rest of it.
    if (selected.row.trimmed && (command === 'edit' || command === 'replace')) return;
    if (command === 'edit' || command === 'type') {
      this.#reveal(false);
      this.open.value = { ...selected, typed: command === 'type' ? typed : undefined };
    }
    if (command === 'empty' && selected.cell.value !== null) this.#write(selected, null);
    if (command === 'replace') this.replacing.value = selected;
    if (command === 'leaveOut' && this.mayLeaveOut.value) {
      const { change, line } = selected.row;
      void this.#owner.edit({ kind: change === 'left_out' ? 'keep' : 'leave_out', line });
    }
  }

  closeEditor(value: string | null | undefined, exit: Exit): void {
    const open = this.open.value;
    this.open.value = undefined;
    const isOnScreen = this.#owner.current.peek() === this.#grid;
    if (open && value !== undefined && isOnScreen) this.#write(open, value);
    const step = { stay: 0, next: 1, previous: -1 };
    if (exit !== 'away') this.#reveal(true, step[exit]);
  }

  /** `to` is `undefined` if the user has thought better of it. */
  closeReplacing(to: string | null | undefined): void {
    const replacing = this.replacing.value;
    this.replacing.value = undefined;
    if (!replacing || to === undefined || to === replacing.cell.value) return;
    void this.#owner.edit({ kind: 'replace', column: replacing.at, from: replacing.cell.value, to });
  }

  #write({ row, at }: SelectedCell, value: string | null): void {
    void this.#owner.edit({ kind: 'cell', line: row.line, column: at, value });
  }

  #reveal(takesFocus: boolean, step = 0): void {
    const cursor = this.#grid.cursor.value;
    if (cursor) this.#grid.select({ ...cursor, column: cursor.column + step }, takesFocus);
  }
}
