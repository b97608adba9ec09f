import { phrase, sentences } from '../messages/phrase.ts';
import { isRejectionHeader, withoutRejectionColumns } from './csv/rejections.ts';
import { asSheetExport, asTypedExport, versionIndexOf, withLongCellsJoined } from './export/reading.ts';
import { FORMAT_TITLES, FORMATS, type Format } from './formats.ts';
import { type Layer, stemOf } from './gis/layers.ts';
import { withoutLines, withoutMissingValues } from './left-out.ts';
import { withNonDataRowsFlagged } from './non-data-rows.ts';
import { Probe } from './probe.ts';
import { type OpenedFile, type ReadOptions, unreadable, withRows } from './table.ts';
import type { Upload } from './upload.ts';

async function formatOf(probe: Probe): Promise<Format> {
  for (const format of Object.values(FORMATS)) {
    if (await format.recognises(probe)) return format;
  }
  throw unreadable(sentences(await probe.unreadFormat(), phrase('files.saveAs', { formats: FORMAT_TITLES })));
}

/** A file in a format without layers counts as one layer. */
export async function layersOf(upload: Upload, options: ReadOptions): Promise<Layer[]> {
  const probe = await Probe.of(upload, options.encoding);
  const format = await formatOf(probe);
  if (format.layers) return format.layers(probe, options);
  const file = await format.open(probe, options);
  return [{ name: stemOf(upload.name), aliases: [upload.name], headers: file.headers, open: async () => file }];
}

export async function openTable(upload: Upload, options: ReadOptions): Promise<OpenedFile> {
  const { skip_lines: skipped = [], missing_values: markers = [] } = options;
  const probe = await Probe.of(upload, options.encoding);
  const format = await formatOf(probe);
  let file = await format.open(probe, options);
  const hasHeaderLine = file.detected.header_line !== undefined;
  // Rejected rows stand on other lines than in the file that `skip_lines` was meant for.
  const isRejections = hasHeaderLine && isRejectionHeader(file.headers);
  if (isRejections) file = withoutRejectionColumns(withLongCellsJoined(file));
  else if (skipped.length > 0) file = withRows(file, (rows) => withoutLines(rows, skipped));
  const versionIndex = await versionIndexOf(file, options);
  if (versionIndex !== undefined && !hasHeaderLine) return asTypedExport(file, versionIndex);
  if (markers.length > 0) file = withRows(file, (rows) => withoutMissingValues(rows, markers));
  if (versionIndex !== undefined) return asSheetExport(withLongCellsJoined(file), versionIndex, options);
  if (!hasHeaderLine || isRejections) return file;
  return withRows(file, (rows) => withNonDataRowsFlagged(rows, file.headers));
}
