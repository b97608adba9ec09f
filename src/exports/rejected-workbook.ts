import { StringDecoder } from 'node:string_decoder';
import { csvRecords } from '../tabular/csv/records.ts';
import { BYTE_ORDER_MARK } from '../tabular/csv/write.ts';
import type { OutputRow } from '../tabular/export/output.ts';
import { spoolOutput, spoolWhole } from '../tabular/export/spool.ts';
import { firstRows } from '../tabular/headers.ts';
import type { ReadLimits } from '../tabular/table.ts';
import type { Upload } from '../tabular/upload.ts';
import { workbookChunks } from '../tabular/xlsx/write/workbook.ts';
import type { Download } from './formats.ts';

const NAME = 'rejected-rows';
/** The first header is ours, and the delimiter follows it. */
const DELIMITER = new RegExp(`^${BYTE_ORDER_MARK}\\w+(.)`);
/** Our own columns and a mark. */
const ADDED_COLUMNS = 3;

async function* textOf(file: Upload): AsyncGenerator<string> {
  const decoder = new StringDecoder();
  for await (const chunk of file.chunks({ start: Buffer.byteLength(BYTE_ORDER_MARK) })) yield decoder.write(chunk);
}

async function workbookOf(file: Upload, limits: ReadLimits): Promise<Download> {
  const delimiter = DELIMITER.exec((await file.read(0, 100)).toString())?.[1] ?? ',';
  const dialect = { delimiter, limits: { ...limits, columns: limits.columns + ADDED_COLUMNS } };
  const [first] = await firstRows(csvRecords(textOf(file), dialect), 1);
  let width = 0;
  for await (const batch of csvRecords(textOf(file), dialect)) {
    for (const { cells } of batch) width = Math.max(width, cells.length);
  }
  async function* rows(): AsyncGenerator<OutputRow[]> {
    for await (const batch of csvRecords(textOf(file), dialect)) {
      yield batch.filter(({ line }) => line > 1).map(({ cells }) => cells);
    }
  }
  const columns = Array.from({ length: width }, (_, at) => ({ header: first?.cells[at] ?? '', type: 'text' as const }));
  const output = await spoolOutput({ name: NAME, columns }, rows(), limits);
  try {
    return { name: `${NAME}.xlsx`, format: 'xlsx', chunks: workbookChunks(output, {}), close: output.close };
  } catch (error) {
    await output.close();
    throw error;
  }
}

/** The kept CSV of rejected rows, as a workbook. Every cell is a text, so that no spreadsheet changes it. */
export async function rejectedWorkbook(csv: AsyncIterable<Buffer>, limits: ReadLimits): Promise<Download> {
  const file = await spoolWhole(NAME, csv, limits);
  return workbookOf(file, limits).finally(() => file.close());
}
