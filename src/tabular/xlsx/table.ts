import { findHeader, firstRows, HEADER_SEARCH_ROWS, rowsBelow } from '../headers.ts';
import { bestSheet, candidateSheets } from '../sheets.ts';
import type { OpenedFile, ReadOptions } from '../table.ts';
import type { Upload } from '../upload.ts';
import { Archive } from './archive.ts';
import { tallCellsOf, withTallCellsFilled } from './merged-cells.ts';
import { sheetRows } from './sheet.ts';
import { readWorkbook } from './workbook.ts';

export async function openXlsx(upload: Upload, options: ReadOptions): Promise<OpenedFile> {
  const archive = await Archive.open(upload, options.limits);
  const workbook = await readWorkbook(archive);
  const found = [];
  for (const sheet of candidateSheets(workbook.sheets, options.sheet)) {
    const rows = await firstRows(sheetRows(archive, workbook, sheet.path), HEADER_SEARCH_ROWS + 1);
    const header = findHeader(rows, options);
    if (header) found.push({ sheet, header, hasData: rows.at(-1) !== header.row });
  }
  const { sheet, header, headers } = bestSheet(found, options);
  const { name, path } = sheet;
  const tallCells = await tallCellsOf(archive, path);
  return {
    detected: {
      format: 'xlsx',
      sheet: name,
      sheets: workbook.sheets.map((sheet) => sheet.name),
      header_line: header.row.line,
    },
    headers,
    rows() {
      const rows = rowsBelow(sheetRows(archive, workbook, path), header.row.line, headers, { mayBeShort: true });
      return withTallCellsFilled(rows, tallCells, header.row.line);
    },
  };
}
