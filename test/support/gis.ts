import { execFile } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { zipSync } from 'fflate';
import { available, program } from './needs.ts';

export const hasOgr2ogr = available(program('ogr2ogr'), 'ogr2ogr');

/** Has the system's GDAL write a file from a CSV whose column `wkt` holds the geometry. Gives the file's path. */
export async function written(site, name, { csv, types, args = [], into = join(site.folder, randomUUID(), name) }) {
  const folder = randomUUID();
  const source = site.write(`${folder}/${name.split('.')[0]}.csv`, csv);
  if (types) site.write(`${folder}/${name.split('.')[0]}.csvt`, types);
  site.write(`${basename(dirname(into))}/.keep`, '');
  const reading = ['-oo', 'KEEP_GEOM_COLUMNS=NO', '-oo', 'EMPTY_STRING_AS_NULL=YES'];
  await promisify(execFile)('ogr2ogr', [into, source, ...reading, ...args]);
  return into;
}

/** Name -> bytes, of all that was written beside and below `path`. */
export function filesAround(path) {
  const folder = dirname(path);
  const names = readdirSync(folder, { recursive: true }).filter((name) => name !== '.keep');
  const files = names.filter((name) => statSync(join(folder, name)).isFile());
  return Object.fromEntries(files.map((name) => [name, readFileSync(join(folder, name))]));
}

export function zipOf(files, options) {
  return zipSync(Object.fromEntries(Object.entries(files).map(([name, bytes]) => [name, Buffer.from(bytes)])), options);
}

/** As a user would send it: a single file as it is, and several in a zip. */
export function packed(files) {
  const contents = Object.values(files);
  return contents.length === 1 ? contents[0] : zipOf(files);
}

export function ods(tables, styles = '') {
  return zipOf(
    {
      mimetype: 'application/vnd.oasis.opendocument.spreadsheet',
      'content.xml': `<office:document-content>${styles}<office:spreadsheet>${tables}</office:spreadsheet></office:document-content>`,
    },
    { level: 0 },
  );
}
