import { setting } from '../../common/citing.ts';
import { phrase } from '../../messages/phrase.ts';
import type { Table } from '../table.ts';
import { type CellProblem, type CellReader, UNSETTLED } from './problem.ts';

/** A spreadsheet took the decimal sign of 43.613712 for a thousands separator. */
const REGROUPED = /^-?[1-9]\d{0,2}([.,])\d{3}(\1\d{3})+$/;
/** A spreadsheet shows a code of twelve digits or more as 1.23457E+11, and saves it so. */
const CUT_SHORT = /^\d([.,]\d{1,9})?E\+(1[1-9]|[2-9]\d)$/;
const CAPITAL_E = 69;

interface Evidence {
  problem: CellProblem;
  /** The mangled cells of a text column have not been refused as they were read. */
  isText: boolean;
}

export interface DoubtfulCell {
  line: number;
  index: number;
  problem: CellProblem;
}

/**
 * A spreadsheet that mangles one cell has been at the whole column, where other damage may look like a fine value.
 * The readers only note such a column. Its cells are listed afterwards, so that a sound file is not read twice.
 */
export class MangledColumns {
  readonly #file: Table;
  readonly #found = new Map<number, Evidence>();

  constructor(file: Table) {
    this.#file = file;
  }

  numberReader(index: number, read: CellReader): CellReader {
    return (cell, isNumeric) => {
      const reading = read(cell, isNumeric);
      if (typeof reading !== 'string' && reading !== UNSETTLED && isMangled(cell)) this.#note(index, cell, false);
      return reading;
    };
  }

  textReader(index: number): CellReader {
    return (cell) => {
      if (cell.length > 4 && cell.charCodeAt(cell.length - 4) === CAPITAL_E && CUT_SHORT.test(cell))
        this.#note(index, cell, true);
      return cell;
    };
  }

  /** Once all rows have been read: the cells that stand in a mangled column and have not been refused. */
  async *doubtfulCells(): AsyncGenerator<DoubtfulCell[]> {
    if (this.#found.size === 0) return;
    for await (const batch of this.#file.rows()) {
      const rows = batch.filter((row) => !row.problem);
      yield [...this.#found].flatMap(([index, { problem, isText }]) =>
        rows
          .filter(({ cells }) => cells[index] && (isText || !isMangled(cells[index])))
          .map(({ line }) => ({ line, index, problem })),
      );
    }
  }

  #note(index: number, cell: string, isText: boolean): void {
    if (this.#found.has(index) || !this.#file.detected) return;
    const reason = phrase('values.mangledColumn', { example: cell, setting: setting('accept', ['mangled_column']) });
    this.#found.set(index, { problem: { code: 'mangled_column', reason }, isText });
  }
}

function isMangled(cell: string): boolean {
  return REGROUPED.test(cell) || CUT_SHORT.test(cell);
}
