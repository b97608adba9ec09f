import { BYTE_ORDER_MARK, csvQuoted } from '../csv/write.ts';
import { Guards } from './guards.ts';
import { isLongNumber, isNumberType, isRegular, type Output, type OutputType, type Spelling } from './output.ts';

export async function* csvChunks(output: Output, spelling: Spelling): AsyncGenerator<Buffer> {
  const { delimiter, decimal } = spelling;
  const guards = new Guards(spelling.missingValues);

  function cellOf(type: OutputType, value: string): string {
    if (type === 'text' || !isRegular(type, value) || guards.isMissingValue(value)) return guards.forCsv(value);
    // Excel would drop the seconds of a time that it recognises.
    if (type === 'timestamp') return value.replace(' ', 'T');
    if (!isNumberType(type)) return value;
    const number = value.replace('.', decimal);
    return isLongNumber(type, value) ? guards.forCsv(number) : number;
  }

  const lineOf = (cells: string[]): string => `${cells.map((cell) => csvQuoted(cell, delimiter)).join(delimiter)}\r\n`;
  yield Buffer.from(BYTE_ORDER_MARK + lineOf(output.columns.map(({ header }) => guards.forCsv(header))));
  for await (const batch of output.rows()) {
    const lines = batch.map((row) =>
      lineOf(output.columns.map(({ type }, at) => (row[at] === null ? '' : cellOf(type, row[at] as string)))),
    );
    yield Buffer.from(lines.join(''));
  }
}
