import { FileGroup } from './file-group.ts';
import { firstBytes } from './upload.ts';

const SAMPLE_BYTES = 2 ** 20;
const LINE_FEED = 10;

/** How zip, gzip, GeoPackage, FlatGeobuf, JSON, XML and DXF start. */
const OTHER_FORMAT = /^\s*(PK|SQLite format|fgb\p{Cc}|\p{Cc}(\ufffd|\{)|[{<]|(0|999)\s*\n)/u;

function mayBeCsv(bytes: Uint8Array): boolean {
  return !OTHER_FORMAT.test(new TextDecoder().decode(bytes.subarray(0, 64)));
}

/** The start of a large CSV is enough to show it. Other formats can only be read whole. */
export async function sampleOf(file: File): Promise<File> {
  if (file.size <= SAMPLE_BYTES || file instanceof FileGroup) return file;
  const bytes = await firstBytes(file, SAMPLE_BYTES);
  const lineEnd = bytes.lastIndexOf(LINE_FEED) + 1;
  if (lineEnd === 0 || !mayBeCsv(bytes)) return file;
  // In UTF-16 a zero follows the line feed.
  const isUtf16 = bytes[lineEnd] === 0 && lineEnd % 2 === 1;
  return new File([bytes.subarray(0, isUtf16 ? lineEnd + 1 : lineEnd)], file.name);
}
