import { unlessEmpty } from '../callbacks/extent.ts';
import { jsonId } from '../common/json.ts';
import { excerpt } from '../common/text.ts';
import type { Transaction } from '../database/database.ts';
import { extentColumns } from '../layers/features.ts';
import { type FeatureRow, featureColumns, geoJsonSql, toFeature } from '../layers/geojson.ts';
import { shownColumns } from '../layers/layer-data.ts';
import type { Column } from '../layers/table.ts';
import type { Extent } from '../projects/project.ts';
import { cellTypeOf } from './column-types.ts';
import { isMatchedRowSql } from './matching.ts';
import type { Plan } from './plan.ts';
import type { ResultFeature } from './report.ts';
import { hasKeySql } from './row-identity.ts';
import type { Statements } from './statements.ts';
import { FINDINGS, MATCHES, STAGED } from './work-tables.ts';
import type { FirstInserted } from './write.ts';

type Lined = ResultFeature & Required<Pick<ResultFeature, 'source'>>;

async function withViolations(transaction: Transaction, plan: Plan, features: Lined[]): Promise<ResultFeature[]> {
  const byLine = new Map(features.map(({ source }) => [source.line, source]));
  const { rows } = await transaction.query<{ line: number; fault: number }>(
    `SELECT line, fault FROM ${FINDINGS} WHERE line IN (SELECT unnest($1::int4[])) ORDER BY fault`,
    [[...byLine.keys()]],
  );
  for (const { line, fault } of rows) byLine.get(line)?.violations.push(plan.faults.all[fault]?.check.code as string);
  return features.sort((one, other) => one.source.line - other.source.line);
}

function jsonValue(column: Column, text: string | null, isReadable: boolean): unknown {
  if (text === null) return null;
  if (!isReadable) return excerpt(text);
  const { type } = cellTypeOf(column);
  if (type === 'integer') return jsonId(BigInt(text).toString());
  return type === 'number' ? Number(text) : type === 'boolean' ? text === 'true' : text;
}

/** Rows as the file has them. `idSql` defaults to what the report calls them. */
export async function stagedFeatures(
  transaction: Transaction,
  plan: Plan,
  where: string,
  most: number,
  idSql = plan.idSql,
): Promise<ResultFeature[]> {
  const shown = shownColumns(plan.input.target);
  const slots = plan.input.settings.fields
    .filter((column) => shown.includes(column))
    .map(({ name }) => plan.slotNamed(name));
  const { rows } = await transaction.query<{
    line: number;
    id: string;
    geometry: string | null;
    cells: (string | null)[];
    unreadable: number[] | null;
  }>(
    `SELECT s._line AS line, ${idSql} AS id, ${plan.geometry ? geoJsonSql('s._geom') : 'NULL'} AS geometry,
       ARRAY[${slots.map((slot) => slot.textSql)}]::text[] AS cells, s._unreadable AS unreadable
     FROM (SELECT * FROM ${STAGED} s WHERE ${where} ORDER BY s._line LIMIT ${most}) s`,
  );
  const features = rows.map(({ line, id, geometry, cells, unreadable }): Lined => {
    const values = slots.map(({ column, id: slotId }, at) => [
      column?.name,
      jsonValue(column as Column, cells[at] ?? null, !unreadable?.includes(slotId)),
    ]);
    const shape = geometry === null ? null : JSON.parse(geometry);
    return {
      type: 'Feature',
      id: jsonId(id ?? ''),
      geometry: shape,
      properties: Object.fromEntries(values),
      source: { line, violations: [] },
    };
  });
  return withViolations(transaction, plan, features);
}

/** Rows as the table now has them, with their keys. */
export async function writtenFeatures(
  transaction: Transaction,
  plan: Plan,
  statements: Statements,
  { lines, keys }: FirstInserted,
  most: number,
): Promise<ResultFeature[]> {
  const { target } = plan.input;
  const { rowKeys, sql: table } = target.table;
  if (rowKeys.length === 0) return stagedFeatures(transaction, plan, statements.isWrittenSql, most);
  const { rows } = await transaction.query<FeatureRow & { line: number }>(
    `SELECT w.line, ${featureColumns(target)}
     FROM unnest($1::int4[], $2::text[]) AS w(line, key),
       LATERAL (SELECT * FROM ${table} f WHERE ${hasKeySql(rowKeys, 'f', 'w.key')} LIMIT 1) f`,
    [lines, keys],
  );
  if (statements.updates) {
    const updated = await transaction.query<(typeof rows)[number]>(
      `SELECT m.line, ${featureColumns(target)}
       FROM (SELECT * FROM ${MATCHES} m WHERE m.changed AND ${statements.isValidSql('m.line')} ORDER BY line LIMIT ${most}) m
       JOIN ${table} f ON ${isMatchedRowSql(plan, 'f')}`,
    );
    for (const row of updated.rows) rows.push(row);
  }
  const features = rows.map((row): Lined => ({ ...toFeature(row), source: { line: row.line, violations: [] } }));
  return (await withViolations(transaction, plan, features)).slice(0, most);
}

export async function stagedExtent(transaction: Transaction, plan: Plan, where: string): Promise<Extent | undefined> {
  if (!plan.geometry) return undefined;
  const { extent4326 } = plan.geometry;
  if (where === 'true' && extent4326) return unlessEmpty(extent4326);
  const { rows } = await transaction.query<{ extent: Extent | null }>(
    `SELECT ${extentColumns('whole')} FROM (SELECT ST_Extent(ST_Transform(s._geom, 4326)) AS whole FROM ${STAGED} s WHERE ${where}) e`,
  );
  return rows[0]?.extent ?? undefined;
}
