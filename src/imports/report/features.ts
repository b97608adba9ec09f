// The features of an import's answer.
import { feature } from '@turf/helpers';
import { unlessEmpty } from '../../callbacks/extent.ts';
import { jsonId } from '../../common/json.ts';
import { excerpt } from '../../common/text.ts';
import type { Transaction } from '../../database/database.ts';
import { arrayOf, select } from '../../database/sql.ts';
import { extentColumns } from '../../layers/features.ts';
import { type FeatureRow, featureSelection, geoJsonSql, parseGeometry, shownFeature } from '../../layers/geojson.ts';
import { FEATURE, shownColumns } from '../../layers/layer-data.ts';
import type { Column } from '../../layers/table.ts';
import { rowsWithinBytes } from '../../layers/within-bytes.ts';
import type { Extent } from '../../projects/project.ts';
import { isMatchedRowSql } from '../compare/keys.ts';
import { hasKeySql } from '../history/row-identity.ts';
import { cellTypeOf } from '../plan/cell-types.ts';
import { type Slot, textSql } from '../plan/slots.ts';
import type { StagedRows } from '../stage/staged-rows.ts';
import { MATCHES, PROBLEMS, STAGED } from '../work-tables.ts';
import { hasUpdates } from '../write/statements.ts';
import { isValidSql, isWrittenSql, type Verdict } from '../write/verdict.ts';
import type { FirstInserted } from '../write/write-accepted.ts';
import type { AnswerLimits, ImportOutcome, ResultFeature } from './report.ts';
import { rowNameSql } from './row-names.ts';

type FeatureOfLine = ResultFeature & Required<Pick<ResultFeature, 'source'>>;

type AnswerFeatures = Pick<ImportOutcome, 'features' | 'isTrimmed'>;

/** The report needs room too, and coordinates take about four times their text in memory once they are parsed. */
const SHARE_OF_ANSWER = 1 / 4;

interface StagedFeatureRow {
  line: number;
  id: string | null;
  geometry: string | null;
  cells: (string | null)[];
  unreadable: number[] | null;
}

async function withViolations(
  transaction: Transaction,
  { problemKinds }: StagedRows,
  features: FeatureOfLine[],
): Promise<ResultFeature[]> {
  const byLine = new Map(features.map(({ source }) => [source.line, source]));
  const query = select({
    columns: [PROBLEMS.line, PROBLEMS.kind],
    from: PROBLEMS.from,
    where: `${PROBLEMS.line} IN (SELECT unnest($1::int4[]))`,
    orderBy: PROBLEMS.kind,
  });
  const { rows } = await transaction.query<{ line: number; kind: number }>(query, [[...byLine.keys()]]);
  for (const { line, kind } of rows) byLine.get(line)?.violations.push(problemKinds[kind]?.check.code as string);
  return features.sort((one, other) => one.source.line - other.source.line);
}

function jsonValue(column: Column, text: string | null, isReadable: boolean): unknown {
  if (text === null) return null;
  if (!isReadable) return excerpt(text);
  switch (cellTypeOf(column).type) {
    case 'integer':
      return jsonId(BigInt(text).toString());
    case 'number':
      return Number(text);
    case 'boolean':
      return text === 'true';
    default:
      return text;
  }
}

function stagedFeature(slots: Slot[], { line, id, geometry, cells, unreadable }: StagedFeatureRow): FeatureOfLine {
  const properties = slots.map((slot, at) => {
    const column = slot.column as Column;
    return [column.name, jsonValue(column, cells[at] ?? null, !unreadable?.includes(slot.id))];
  });
  const made = feature(parseGeometry(geometry), Object.fromEntries(properties), { id: jsonId(id ?? `line ${line}`) });
  return { ...made, source: { line, violations: [] } };
}

/** Rows as the file has them. `idSql` defaults to what the report calls them. */
export async function stagedFeatures(
  transaction: Transaction,
  rows: StagedRows,
  { where, idSql = rowNameSql(rows.plan) }: { where: string; idSql?: string },
  limits: AnswerLimits,
): Promise<AnswerFeatures> {
  const { target, settings, slotsByName, geometry } = rows.plan;
  const shown = shownColumns(target);
  const fields = settings.fields.filter((column) => shown.includes(column));
  const slots = fields.flatMap(({ name }) => slotsByName.get(name) ?? []);
  const first = select({ columns: ['*'], from: STAGED.from, where, orderBy: STAGED.line, limit: limits.mostFeatures });
  const query = {
    columns: {
      line: STAGED.line,
      id: idSql,
      geometry: geometry ? geoJsonSql(STAGED.geometry) : 'NULL::text',
      cells: `to_json(${arrayOf(slots.map(textSql), 'text')})`,
      unreadable: STAGED.unreadable,
    },
    from: `(${first}) AS ${STAGED.alias}`,
    mostBytes: limits.answerBytes * SHARE_OF_ANSWER,
  };
  const found = await rowsWithinBytes(transaction, query, (row: StagedFeatureRow) => stagedFeature(slots, row));
  return { features: await withViolations(transaction, rows, found.rows), isTrimmed: found.isTrimmed };
}

/** Rows as the table now has them, with their keys. */
export async function writtenFeatures(
  transaction: Transaction,
  verdict: Verdict,
  { lines, keys }: FirstInserted,
  limits: AnswerLimits,
): Promise<AnswerFeatures> {
  const { target } = verdict.rows.plan;
  const { table } = target;
  if (table.rowKeys.length === 0) {
    return stagedFeatures(transaction, verdict.rows, { where: isWrittenSql(verdict) }, limits);
  }

  const toFeature = (row: FeatureRow & { line: number }): FeatureOfLine => ({
    ...shownFeature(target, row),
    source: { line: row.line, violations: [] },
  });
  const byKey = select({
    columns: ['*'],
    from: `${table.sql} AS ${FEATURE}`,
    where: hasKeySql(table.rowKeys, FEATURE, 'inserted.key'),
    limit: 1,
  });
  const insertedQuery = {
    columns: { line: 'inserted.line', ...featureSelection(target) },
    from: `unnest($1::int4[], $2::text[]) AS inserted(line, key), LATERAL (${byKey}) AS ${FEATURE}`,
    values: [lines, keys],
    mostBytes: limits.answerBytes * SHARE_OF_ANSWER,
  };
  const inserted = await rowsWithinBytes(transaction, insertedQuery, toFeature);
  const parts = [inserted];
  if (hasUpdates(verdict)) {
    const where = [MATCHES.isChanged, isValidSql(verdict, MATCHES.line)];
    const first = select({
      columns: ['*'],
      from: MATCHES.from,
      where,
      orderBy: MATCHES.line,
      limit: limits.mostFeatures,
    });
    const updatedQuery = {
      columns: { line: MATCHES.line, ...featureSelection(target) },
      from: `(${first}) AS ${MATCHES.alias} JOIN ${table.sql} AS ${FEATURE} ON ${isMatchedRowSql(table, FEATURE)}`,
      mostBytes: inserted.bytesLeft,
    };
    parts.push(await rowsWithinBytes(transaction, updatedQuery, toFeature));
  }
  const found = parts.flatMap(({ rows }) => rows);
  const features = await withViolations(transaction, verdict.rows, found);
  return { features: features.slice(0, limits.mostFeatures), isTrimmed: parts.some(({ isTrimmed }) => isTrimmed) };
}

export async function stagedExtent(
  transaction: Transaction,
  rows: StagedRows,
  where: string,
): Promise<Extent | undefined> {
  if (!rows.plan.geometry) return undefined;
  if (where === 'true' && rows.extent4326) return unlessEmpty(rows.extent4326);
  const whole = select({
    columns: { whole: `ST_Extent(ST_Transform(${STAGED.geometry}, 4326))` },
    from: STAGED.from,
    where,
  });
  const query = select({ columns: [extentColumns('whole')], from: `(${whole}) AS measured` });
  const found = await transaction.query<{ extent: Extent | null }>(query);
  return found.rows[0]?.extent ?? undefined;
}
