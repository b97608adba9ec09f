import { quotedList, setting } from '../../common/citing.ts';
import { excerpt } from '../../common/text.ts';
import { phrase } from '../../messages/phrase.ts';
import { findHeader, firstRows, HEADER_SEARCH_ROWS, headerKey, headersOf, rowsBelow } from '../headers.ts';
import { type OpenedFile, type ReadOptions, unreadable } from '../table.ts';
import type { Upload } from '../upload.ts';
import { Archive } from './archive.ts';
import { tallCellsOf, withTallCellsFilled } from './merged-cells.ts';
import { sheetRows } from './sheet.ts';
import { readWorkbook, type Workbook } from './workbook.ts';

function candidateSheets({ sheets }: Workbook, wanted: ReadOptions['sheet']): Workbook['sheets'] {
  if (wanted === undefined) return sheets.filter(({ hidden }) => !hidden);
  const sheet =
    sheets.find(({ name }) => name === wanted) ??
    sheets.find(({ name }) => typeof wanted === 'string' && headerKey(name) === headerKey(wanted)) ??
    sheets[Number(wanted) - 1];
  if (sheet) return [sheet];
  const names = sheets.map(({ name }) => name);
  throw unreadable(
    phrase('workbook.noSuchSheet', {
      name: excerpt(String(wanted)),
      sheets: quotedList(names),
      setting: setting('sheet', names),
    }),
  );
}

export async function openXlsx(upload: Upload, options: ReadOptions): Promise<OpenedFile> {
  const archive = await Archive.open(upload, options.limits);
  const workbook = await readWorkbook(archive);
  const found = [];
  for (const sheet of candidateSheets(workbook, options.sheet)) {
    const rows = await firstRows(sheetRows(archive, workbook, sheet.path), HEADER_SEARCH_ROWS + 1);
    const header = findHeader(rows, options);
    if (header) found.push({ ...sheet, header, hasData: rows.at(-1) !== header.row });
  }
  found.sort((one, other) => other.header.matches - one.header.matches || Number(other.hasData) - Number(one.hasData));
  const [best] = found;
  const headers = headersOf(best?.header, options);
  const { name, path, header } = best as (typeof found)[number];
  const rivals = found.filter((sheet) => sheet.hasData && sheet.header.matches === header.matches);
  if (rivals.length > 1 && header.matches > 0) {
    const names = rivals.map((sheet) => sheet.name);
    throw unreadable(phrase('workbook.severalSheets', { sheets: quotedList(names), setting: setting('sheet', names) }));
  }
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
