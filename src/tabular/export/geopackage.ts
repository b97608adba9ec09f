// GDAL makes the GeoPackage. It gets the rows as FlatGeobuf, in which every type and every digit is stated.
import { convertWithGdal } from '../gdal/convert.ts';
import { type FlatFields, FlatWriter } from '../gdal/flat-writer.ts';
import type { RunOptions } from '../gdal/run.ts';
import { flatGeometryOf } from '../gdal/wkb-to-flat.ts';
import type { Output, OutputRow, OutputType } from './output.ts';
import { spoolWhole } from './spool.ts';

export interface OutputGeometry {
  /** In capitals and without dimensions. */
  readonly type: string;
  readonly srid: number;
  readonly hasZ: boolean;
  readonly hasM: boolean;
}

interface FlatType {
  code: number;
  encode(value: string): Buffer;
}

const MAGIC = Buffer.from('fgb\x03fgb\x00', 'latin1');
const HEADER = { name: 0, hasZ: 3, hasM: 4, columns: 7, indexNodeSize: 9 };
const COLUMN = { name: 0, type: 1 };
const FEATURE = { geometry: 0, properties: 1 };

function bytesOf(size: number, write: (bytes: Buffer) => void): Buffer {
  const bytes = Buffer.allocUnsafe(size);
  write(bytes);
  return bytes;
}

function textBytes(text: string): Buffer {
  const size = Buffer.byteLength(text);
  return bytesOf(4 + size, (bytes) => bytes.write(text, bytes.writeUInt32LE(size)));
}

const TEXT: FlatType = { code: 11, encode: textBytes };
const DOUBLE: FlatType = { code: 10, encode: (value) => bytesOf(8, (bytes) => bytes.writeDoubleLE(Number(value))) };
const FLAT_TYPES: Record<OutputType, FlatType> = {
  text: TEXT,
  integer: { code: 7, encode: (value) => bytesOf(8, (bytes) => bytes.writeBigInt64LE(BigInt(value))) },
  float: DOUBLE,
  decimal: DOUBLE,
  coordinate: DOUBLE,
  boolean: { code: 2, encode: (value) => Buffer.of(Number(value === 'true')) },
  date: { code: 13, encode: (value) => textBytes(`${value}T00:00:00`) },
  // A GeoPackage's own times have no microseconds.
  timestamp: TEXT,
};

async function* flatGeobuf(output: Output, geometry: OutputGeometry | undefined): AsyncGenerator<Buffer> {
  const writer = new FlatWriter();
  const types = output.columns.map(({ type }, at) => (output.surveys[at]?.isRegular ? FLAT_TYPES[type] : TEXT));
  const numbers = types.map((_, at) => bytesOf(2, (bytes) => bytes.writeUInt16LE(at)));
  const columns = output.columns.map(
    ({ header }, at): FlatFields => ({
      [COLUMN.name]: { kind: 'bytes', value: Buffer.from(header) },
      [COLUMN.type]: { kind: 'byte', value: (types[at] as FlatType).code },
    }),
  );

  function featureOf(row: OutputRow): Buffer {
    const properties: Buffer[] = [];
    for (const [at, type] of types.entries()) {
      if (row[at] !== null) properties.push(numbers[at] as Buffer, type.encode(row[at] as string));
    }
    const wkb = row[types.length];
    return writer.message({
      [FEATURE.geometry]: wkb ? { kind: 'table', value: flatGeometryOf(Buffer.from(wkb, 'hex')) } : undefined,
      [FEATURE.properties]: { kind: 'bytes', value: Buffer.concat(properties) },
    });
  }

  yield MAGIC;
  yield writer.message({
    [HEADER.name]: { kind: 'bytes', value: Buffer.from('rows') },
    [HEADER.hasZ]: { kind: 'byte', value: Number(geometry?.hasZ ?? false) },
    [HEADER.hasM]: { kind: 'byte', value: Number(geometry?.hasM ?? false) },
    [HEADER.columns]: { kind: 'tables', value: columns },
    [HEADER.indexNodeSize]: { kind: 'short', value: 0 },
  });
  for await (const batch of output.rows()) yield Buffer.concat(batch.map(featureOf));
}

function freeName(wanted: string, { columns }: Output): string {
  let name = wanted;
  while (columns.some(({ header }) => header.toLowerCase() === name)) name += '_';
  return name;
}

function geometryArguments(output: Output, geometry: OutputGeometry | undefined): string[] {
  if (!geometry) return ['-nlt', 'NONE'];
  const { type, srid, hasZ, hasM } = geometry;
  return [
    ['-nlt', `${type}${hasZ ? 'Z' : ''}${hasM ? 'M' : ''}`],
    ['-a_srs', `EPSG:${srid}`],
    ['-lco', `GEOMETRY_NAME=${freeName('geom', output)}`],
  ].flat();
}

/** Each row's geometry is WKB in hex. The caller closes the file. */
export async function writeGeoPackage(output: Output, geometry: OutputGeometry | undefined, options: RunOptions) {
  const rows = await spoolWhole('rows.fgb', flatGeobuf(output, geometry), options.limits);
  const args = [
    ['-f', 'GPKG'],
    // SQLite and GeoPackage keep these beginnings for their own tables.
    ['-nln', output.name.replace(/^(?=gpkg|sqlite_|rtree_)/i, 'layer_')],
    ['-lco', `FID=${freeName('fid', output)}`],
    ['-mapFieldType', 'DateTime=Date'],
    geometryArguments(output, geometry),
  ].flat();
  try {
    const dataset = { driver: 'FlatGeobuf', path: rows.name, files: { [rows.name]: rows.place } } as const;
    return await convertWithGdal({ dataset, args, name: 'export.gpkg' }, options);
  } finally {
    await rows.close();
  }
}
