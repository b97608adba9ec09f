// A draft is an upload plus edits, read through the same interface as a file.
import type { Row, Table } from '../tabular/table.ts';
import type { StoredEdit } from './shapes.ts';

export interface NewCell {
  column: number;
  value: string | null;
  /** It is a number with a decimal point, whatever the file's own sign is. */
  isNumeric?: boolean;
}

/** `order` is the edit's place in the list: a later edit works on what the earlier ones have left. */
interface Replacement {
  order: number;
  from: string | null;
  to: string | null;
}

/** A cell as its user sees it. */
export function shownCell(row: Row, column: number): string | null {
  return row.shown?.[column] ?? row.cells[column] ?? null;
}

function without<Value>(record: Record<number, Value> | undefined, column: number): Record<number, Value> | undefined {
  if (!record) return undefined;
  const { [column]: _removed, ...others } = record;
  return others;
}

function withCell(row: Row, { column, value, isNumeric = false }: NewCell): Row {
  return {
    ...row,
    cells: row.cells.with(column, value),
    numeric: row.cells.map((_, at) => (at === column ? isNumeric : !!row.numeric?.[at])),
    shown: without(row.shown, column),
    cellProblems: without(row.cellProblems, column),
  };
}

/** A list of edits, sorted by line and by column so that a row that has none costs next to nothing. */
export class EditSet {
  readonly leftOut = new Set<number>();
  /** By line and column: the latest edit of that one cell. */
  readonly #cells = new Map<number, Map<number, NewCell & { order: number }>>();
  readonly #replacements = new Map<number, Replacement[]>();

  /** `movedCells` has, by its place in the list, what each move writes. */
  constructor(edits: readonly StoredEdit[], movedCells: ReadonlyMap<number, NewCell[]>) {
    for (const [order, edit] of edits.entries()) {
      switch (edit.kind) {
        case 'cell':
          this.#setCell(edit.line, edit, order);
          break;
        case 'move':
          for (const cell of movedCells.get(order) ?? []) this.#setCell(edit.line, cell, order);
          break;
        case 'replace':
          this.#replacements.set(edit.column, [...(this.#replacements.get(edit.column) ?? []), { ...edit, order }]);
          break;
        case 'leave_out':
          this.leftOut.add(edit.line);
          break;
        case 'keep':
          this.leftOut.delete(edit.line);
          break;
      }
    }
  }

  /** The row with its edits. The given one is not changed. */
  applyTo(original: Row): Row {
    // Its cells do not stand under their headers.
    if (original.problem) return original;
    const ownCells = this.#cells.get(original.line);
    let row = original;
    for (const cell of ownCells?.values() ?? []) row = withCell(row, cell);
    for (const [column, replacements] of this.#replacements) {
      const since = ownCells?.get(column)?.order ?? -1;
      for (const { order, from, to } of replacements) {
        if (order > since && shownCell(row, column) === from) row = withCell(row, { column, value: to });
      }
    }
    return row;
  }

  #setCell(line: number, cell: NewCell, order: number): void {
    const cells = this.#cells.get(line) ?? new Map();
    this.#cells.set(line, cells.set(cell.column, { ...cell, order }));
  }
}

export function editedFile(file: Table, edits: EditSet): Table {
  return {
    ...file,
    async *rows() {
      for await (const batch of file.rows()) {
        yield batch.filter(({ line }) => !edits.leftOut.has(line)).map((row) => edits.applyTo(row));
      }
    },
  };
}
