import { zipEntries } from '../archives/zip.ts';
import { findHeader, HEADER_SEARCH_ROWS, rowsBelow } from '../headers.ts';
import type { Probe } from '../probe.ts';
import { bestSheet, candidateSheets, type SheetStart } from '../sheets.ts';
import type { OpenedFile, ReadOptions, Row } from '../table.ts';
import type { Upload } from '../upload.ts';
import { Archive } from '../xlsx/archive.ts';
import { rowsOfRun, runsOf, type Sheet, sheetRows } from './content.ts';

const MEDIA_TYPE = 'application/vnd.oasis.opendocument.spreadsheet';

/** The first entry should hold the media type, unpacked. Some writers pack it, or put it elsewhere. */
export async function isOds(probe: Probe): Promise<boolean> {
  if (!probe.hasSignature('504b0304')) return false;
  if (probe.head.includes(`mimetype${MEDIA_TYPE}`)) return true;
  try {
    const entry = (await zipEntries(probe.upload)).find(({ path }) => path === 'mimetype');
    for await (const bytes of entry?.bytes() ?? []) return bytes.toString().startsWith(MEDIA_TYPE);
  } catch {
    // The reader of archives says what is wrong.
  }
  return false;
}

/** Only the first rows of one sheet are held at a time. */
async function startsOf(archive: Archive, sheets: Sheet[], options: ReadOptions): Promise<SheetStart<Sheet>[]> {
  const starts: SheetStart<Sheet>[] = [];
  let sheet: Sheet | undefined;
  let rows: Row[] = [];
  const endSheet = (): void => {
    const header = findHeader(rows, options);
    if (sheet && header) starts.push({ sheet, header, hasData: rows.at(-1) !== header.row });
    rows = [];
  };
  for await (const run of runsOf(archive, sheets)) {
    if (run.sheet !== sheet) endSheet();
    sheet = run.sheet;
    for (const row of rowsOfRun(run)) {
      if (rows.length > HEADER_SEARCH_ROWS) break;
      rows.push(row);
    }
  }
  endSheet();
  return starts;
}

export async function openOds(upload: Upload, options: ReadOptions): Promise<OpenedFile> {
  const archive = await Archive.open(upload, options.limits);
  const sheets: Sheet[] = [];
  const starts = await startsOf(archive, sheets, options);
  const candidates = candidateSheets(sheets, options.sheet);
  const { sheet, header, headers } = bestSheet(
    starts.filter((start) => candidates.includes(start.sheet)),
    options,
  );
  const { line } = header.row;
  return {
    detected: { format: 'ods', sheet: sheet.name, sheets: sheets.map(({ name }) => name), header_line: line },
    headers,
    rows: () => rowsBelow(sheetRows(archive, sheet.index), line, headers, { mayBeShort: true }),
  };
}
