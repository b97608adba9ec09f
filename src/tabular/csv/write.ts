/** Makes spreadsheets read the file as UTF-8. */
export const BYTE_ORDER_MARK = '\ufeff';

const FORMULA = /^'*[=+\-@\t\r]/;
const NEGATIVE_NUMBER = /^-[\d.,]+$/;

export function csvQuoted(text: string, delimiter: string): string {
  return /[",;\t|\r\n]/.test(text) || text.includes(delimiter) ? `"${text.replaceAll('"', '""')}"` : text;
}

function csvCell(value: string | null, delimiter: string): string {
  if (value === null) return '';
  const text = FORMULA.test(value) && !NEGATIVE_NUMBER.test(value) ? `'${value}` : value;
  return csvQuoted(text, delimiter);
}

/** One line, in which no cell runs as a formula. */
export function csvLine(cells: readonly (string | null)[], delimiter: string): string {
  return `${cells.map((cell) => csvCell(cell, delimiter)).join(delimiter)}\r\n`;
}

/** A cell as it was before `csvLine` guarded it. */
export function unguarded(cell: string): string {
  return cell[0] === "'" && FORMULA.test(cell) ? cell.slice(1) : cell;
}
