// An apostrophe before a text keeps it as it is, through a spreadsheet and through our own reading.
import { missingValueTest } from '../left-out.ts';

const OUTER_APOSTROPHES = /^'+|(?<!')'+$/g;
/** Our readers trim a cell, and take an empty one or `NULL` for no value. */
const CHANGED_BY_READING = /^(NULL)?$|^\s|\s$/;
const FORMULA = /^[=+\-@]/;
/** A spreadsheet takes these in a CSV file for a number, a date or a truth value, and writes them its own way. */
const CONVERTED = /^[\d.,(][\d\s.,:/e%+()-]*$|^(true|false|vrai|faux|wahr|falsch)$/i;
const SHORT_INTEGER = /^(0|[1-9]\d{0,10})$/;

/** Whether a text needs a guard does not depend on its outer apostrophes, so every guard can be told from a value. */
function coreOf(text: string): string {
  return text[0] === "'" || text.endsWith("'") ? text.replace(OUTER_APOSTROPHES, '') : text;
}

/** A second apostrophe protects a space at the end. */
function guarded(text: string): string {
  return /[\s']$/.test(text) ? `'${text}'` : `'${text}`;
}

export class Guards {
  readonly isMissingValue: (text: string) => boolean;

  constructor(missingValues: readonly string[] = []) {
    this.isMissingValue = missingValueTest(missingValues);
  }

  forCsv(text: string): string {
    return this.#isEndangered(coreOf(text)) ? guarded(text) : text;
  }

  /** A workbook marks a cell as text, so there only our own reading is a danger. */
  forWorkbook(text: string): string {
    if (text[0] === "'") return this.forCsv(text);
    return CHANGED_BY_READING.test(text) || this.isMissingValue(text) ? guarded(text) : text;
  }

  /** A name such as `'s-Hertogenbosch` keeps its apostrophe. */
  remove(cell: string): string {
    if (cell[0] !== "'" || !this.#isEndangered(coreOf(cell))) return cell;
    return cell.slice(1).replace(/'$/, '');
  }

  #isEndangered(core: string): boolean {
    if (CHANGED_BY_READING.test(core) || FORMULA.test(core) || this.isMissingValue(core)) return true;
    return CONVERTED.test(core) && !SHORT_INTEGER.test(core);
  }
}
