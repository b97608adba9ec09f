import type { Database } from '../database/database.ts';
import { changeSchema } from '../database/install.ts';
import { identifier, list } from '../database/sql.ts';
import { USUAL_HEADERS } from '../imports/open/coordinate-names.ts';
import { METADATA_COLUMN } from '../imports/settings/columns.ts';
import { projectSrid, UNKNOWN_SRID, unknownCrs } from '../layers/crs.ts';
import { relationOf } from '../layers/table.ts';
import type { Layer, PostgresSource } from '../projects/project.ts';
import { headerKey } from '../tabular/headers.ts';
import type { Sample } from './sample.ts';

/** A name that needs no quotes, where the text allows it. */
export function plainName(text: string): string {
  const words = text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .match(/[\p{L}\p{N}]+/gu);
  return (words?.join('_') ?? 'column').slice(0, 60);
}

function columnsOf(layer: Layer, source: PostgresSource, { file, position, types }: Sample): Map<string, string> {
  const listed = [...source.keys, ...layer.fields.map(({ name }) => name)];
  const isPosition = (header: string): boolean =>
    Object.values(position).includes(header) || USUAL_HEADERS.wkt.includes(header.toLowerCase());
  const columns = new Map<string, string>(source.keys.map((key) => [key, 'serial']));
  for (const [index, header] of file.headers.entries()) {
    // The project's spelling wins, so that its symbols and aliases find their fields.
    const name = listed.find((field) => headerKey(field) === headerKey(header)) ?? plainName(header);
    if (header && !isPosition(header)) columns.set(name, types[index] as string);
  }
  for (const name of listed) if (!columns.has(name)) columns.set(name, 'text');
  return columns.set(METADATA_COLUMN, 'jsonb');
}

/** Makes the table that a layer names, with the sample's columns. Gives its definition. */
export async function createTable(
  database: Database,
  layer: Layer,
  source: PostgresSource,
  sample: Sample,
): Promise<string> {
  const { schema, keys, geometryColumn, geometryType = '' } = source;
  const columns = columnsOf(layer, source, sample);
  const type = /^(Multi)?(Point|LineString|Polygon)Z?M?$/i.test(geometryType) ? geometryType : 'Geometry';
  if (geometryColumn) {
    const srid = await projectSrid(database, layer, source);
    if (srid === UNKNOWN_SRID) throw unknownCrs(layer);
    columns.set(geometryColumn, `geometry(${type}, ${srid})`);
  }
  const parts = [...columns].map(([name, sql]) => `${identifier(name)} ${sql}`);
  if (keys.length > 0) parts.push(`PRIMARY KEY (${list(keys.map((key) => identifier(key)))})`);
  const definition = `CREATE TABLE ${relationOf(source)} (\n  ${parts.join(',\n  ')}\n)`;
  await changeSchema(database, async (transaction) => {
    const known = await transaction.query('SELECT FROM pg_namespace WHERE nspname::text = $1', [schema]);
    if (schema && known.rowCount === 0) await transaction.query(`CREATE SCHEMA ${identifier(schema)}`);
    await transaction.query(definition);
    if (geometryColumn) {
      await transaction.query(`CREATE INDEX ON ${relationOf(source)} USING gist (${identifier(geometryColumn)})`);
    }
  });
  return definition;
}
