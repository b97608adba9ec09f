import type { Table } from '../table.ts';

/** Added in front of a file's own columns when its rejected rows are handed back. */
export const REJECTION_HEADERS = ['rejected_line', 'rejected_reason'];

/** Makes spreadsheets read the file as UTF-8. */
export const BYTE_ORDER_MARK = '\ufeff';

const FORMULA = /^'*[=+\-@\t\r]/;
const NEGATIVE_NUMBER = /^-[\d.,]+$/;

function csvCell(value: string | null): string {
  if (value === null) return '';
  const text = FORMULA.test(value) && !NEGATIVE_NUMBER.test(value) ? `'${value}` : value;
  return /[",;\t|\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** One line, in which no cell runs as a formula. */
export function csvLine(cells: readonly (string | null)[], delimiter = ','): string {
  return `${cells.map(csvCell).join(delimiter)}\r\n`;
}

function unguarded(cell: string): string {
  return cell[0] === "'" && FORMULA.test(cell) ? cell.slice(1) : cell;
}

/** Reads a file of rejected rows as the file that they came from: without our columns and our formula guards. */
export function withoutRejectionColumns(table: Table): Table {
  const isOurs = table.headers.map((header) => REJECTION_HEADERS.includes(header));
  if (!isOurs.includes(true)) return table;
  const theirs = <T>(cells: readonly T[]): T[] => cells.filter((_, at) => !isOurs[at]);
  return {
    detected: table.detected,
    headers: theirs(table.headers).map(unguarded),
    async *rows() {
      for await (const batch of table.rows()) {
        yield batch.map((row) => ({
          ...row,
          cells: theirs(row.cells).map((cell) => cell && unguarded(cell)),
          numeric: row.numeric && theirs(Array.from(row.numeric)),
          fault: row.fault ?? Object.values(row.cellFaults ?? {})[0],
          cellFaults: undefined,
        }));
      }
    },
  };
}
