import { withoutRejectionColumns } from './csv/rejections.ts';
import { openCsv } from './csv/table.ts';
import { decodedText, detectEncoding } from './encoding.ts';
import { openGeoJson } from './geojson.ts';
import { type ReadOptions, type Table, unreadable } from './table.ts';
import type { Upload } from './upload.ts';
import { openXlsx } from './xlsx/table.ts';

/** By their first bytes, in hex. */
const OTHER_FORMATS = {
  d0cf11e0: 'an old or password-protected Excel workbook',
  '1f8b': 'compressed with gzip',
  '255044462d': 'a PDF',
  '53514c69746520666f726d6174': 'a GeoPackage or SQLite database',
  '0000270a': 'a shapefile',
  '89504e47': 'a picture',
  ffd8ff: 'a picture',
};

/** The content tells the format, since names and media types are often wrong. */
export async function openTable(upload: Upload, options: ReadOptions): Promise<Table> {
  const head = (await upload.read(0, 16)).toString('hex');
  if (head.startsWith('504b0304')) return withoutRejectionColumns(await openXlsx(upload, options));
  const refuse = (what: string): Error => unreadable(`The file is ${what}. Save its table as CSV, .xlsx or GeoJSON.`);
  const other = Object.entries(OTHER_FORMATS).find(([signature]) => head.startsWith(signature));
  if (other) throw refuse(other[1]);

  const encoding = await detectEncoding(upload, options.encoding);
  const { value: start = '' } = await decodedText(upload, encoding).next();
  if (/^\s*(\{\s*["}]|\[\s*\{)/.test(start)) return openGeoJson(upload, encoding, options.limits);
  if (/^\s*<(\?xml|!doctype|html)/i.test(start)) throw refuse('XML or HTML');
  return withoutRejectionColumns(await openCsv(upload, encoding, options));
}
