import { nearest } from '../common/nearest.ts';
import { USUAL_HEADERS } from '../imports/open/coordinate-names.ts';
import type { Field } from '../layers/fields.ts';
import { headerKey } from '../tabular/headers.ts';
import { openTable } from '../tabular/open.ts';
import type { ReadLimits, Table } from '../tabular/table.ts';
import type { Upload } from '../tabular/upload.ts';
import { CellReaders, type ValueType } from '../tabular/values/readers.ts';

/** A file such as the editor's users will send. */
export interface Sample {
  file: Table;
  /** `longitude` and `latitude`, `latlon`, or `wkt` -> its header. */
  position: Record<string, string>;
  /** Its coordinates are too large to be degrees. */
  isProjected: boolean;
  /** The SQL type that every cell of each column fits. */
  types: string[];
}

/** The narrowest first. A leading zero marks a code, which is text. */
const CANDIDATES: [sql: string, type: ValueType, fits: (cell: string, read: string) => boolean][] = [
  ['integer', 'integer', (cell, read) => !/^0\d|[.,]/.test(cell) && read.length < 10],
  ['bigint', 'integer', (cell, read) => !/^0\d|[.,]/.test(cell) && read.length < 19],
  ['double precision', 'number', (cell) => !/^0\d|^\d{16}/.test(cell)],
  ['date', 'date', () => true],
  ['timestamptz', 'timestamptz', () => true],
  ['boolean', 'boolean', (cell) => cell.length > 1],
];

async function inferTypes(file: Table): Promise<string[]> {
  const readers = new CellReaders(file, {});
  const left = file.headers.map((_, index) =>
    CANDIDATES.map(([sql, type, fits]) => ({ sql, fits, read: readers.reader(index, type) })),
  );
  const hasValue = new Set<number>();
  await readers.conventions.survey();
  for await (const batch of file.rows()) {
    for (const { cells, numeric } of batch.filter(({ problem }) => !problem)) {
      for (const [index, cell] of cells.entries()) {
        if (cell === null) continue;
        hasValue.add(index);
        left[index] = (left[index] ?? []).filter(({ read, fits }) => {
          const reading = read(cell, numeric?.[index]);
          return typeof reading === 'string' && fits(cell, reading);
        });
      }
    }
  }
  return left.map((candidates, index) => (hasValue.has(index) && candidates[0]?.sql) || 'text');
}

function positionOf({ headers, geometry }: Table, types: string[], takesPoints: boolean): Record<string, string> {
  if (geometry) return { wkt: headers[geometry.index] as string };
  const usual = (name: keyof typeof USUAL_HEADERS, among: readonly string[] = headers): string | undefined =>
    USUAL_HEADERS[name].map((wanted) => among.find((header) => headerKey(header) === headerKey(wanted))).find(Boolean);
  // Decimals first: a column of whole numbers named Latitude may hold packed degrees.
  const decimals = headers.filter((_, index) => types[index] === 'double precision');
  const headerOfAxis = (axis: 'longitude' | 'latitude'): string | undefined =>
    usual(axis, decimals) ?? decimals.find((header) => headerKey(header).includes(axis)) ?? usual(axis);
  const longitude = headerOfAxis('longitude');
  const latitude = headerOfAxis('latitude');
  if (takesPoints && longitude && latitude) return { longitude, latitude };
  const latlon = usual('latlon');
  if (takesPoints && latlon) return { latlon };
  const wkt = usual('wkt');
  return wkt ? { wkt } : {};
}

export async function readSample(
  upload: Upload,
  fields: string[],
  takesPoints: boolean,
  limits: ReadLimits,
): Promise<Sample> {
  const file = await openTable(upload, {
    expectedHeaders: [...fields, ...Object.values(USUAL_HEADERS).flat()],
    expectedFields: fields.map((field) => [field]),
    limits,
  });
  const types = await inferTypes(file);
  const position = positionOf(file, types, takesPoints);
  const index = file.headers.indexOf(position.longitude ?? position.wkt ?? '\0');
  let isProjected = false;
  for await (const batch of file.rows()) {
    isProjected = !file.geometry?.srid && batch.some(({ cells }) => /^(?!SRID)\D*\d{4}/i.test(cells[index] ?? ''));
    if (batch.length > 0) break;
  }
  return { file, position, isProjected, types };
}

/** Field -> header. A header that only resembles a field is a guess, which the editor is told of. */
export function matchFields(
  fields: readonly Pick<Field, 'name' | 'title'>[],
  { file, position }: Sample,
): { exact: Map<string, string>; guessed: Map<string, string> } {
  const exact = new Map<string, string>();
  const guessed = new Map<string, string>();
  for (const { name, title } of fields) {
    const header = file.headers.find((candidate) => [name, title].map(headerKey).includes(headerKey(candidate)));
    if (header) exact.set(name, header);
  }
  for (const { name, title } of fields.filter((field) => !exact.has(field.name))) {
    const taken = [...exact.values(), ...guessed.values(), ...Object.values(position)];
    const free = file.headers.filter((candidate) => candidate && !taken.includes(candidate));
    const header = nearest(title, free) ?? nearest(name, free);
    if (header) guessed.set(name, header);
  }
  return { exact, guessed };
}
