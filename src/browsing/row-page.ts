// Some rows of a layer, as people read them.
import { Failure } from '../common/failure.ts';
import type { SqlValue, Transaction } from '../database/database.ts';
import { arrayOf, columnOf, select } from '../database/sql.ts';
import { featureCondition, featureIdSql, featureNotFound, integerBits } from '../layers/feature-id.ts';
import type { Field } from '../layers/fields.ts';
import { hasHiddenKey, revealedId, shownId } from '../layers/hidden-key.ts';
import { FEATURE, type LayerData, readLayer, rowsOf } from '../layers/layer-data.ts';
import { rowsWithinBytes } from '../layers/within-bytes.ts';
import { shownLabelsOf } from '../lookups/choices.ts';
import { phrase } from '../messages/phrase.ts';
import { orderSql, type Sorting } from './row-order.ts';
import type { RowColumn, RowPage, ShownRow } from './shapes.ts';
import type { ViewedLayer, Viewer } from './viewer.ts';

/** A condition on the row `FEATURE`, with the values of its parameters. */
export interface RowCondition {
  sql: string;
  values: SqlValue[];
}

export interface RowQuery {
  only?: RowCondition;
  sorting?: Sorting;
  offset?: number;
  limit: number;
  /** A feature's id. If it is among the rows, the page that holds it is given. */
  around?: string;
  /** Longer texts are cut. Default: none is. */
  longestText?: number;
}

/** For an id that a user sent. A hidden key is only taken encrypted, or anybody could learn it by trying. */
export function shownFeatureCondition(data: LayerData, id: string, firstParameter = 1): RowCondition {
  if (hasHiddenKey(data) && revealedId(data.layer, id) === undefined) throw featureNotFound(data, id);
  return featureCondition(data, id, firstParameter);
}

function kindOf({ lookups }: ViewedLayer, { name, column }: Field): RowColumn['kind'] {
  if (lookups.has(name)) return 'text';
  if (column.baseType === 'bool') return 'boolean';
  return integerBits(column) || /^(float[48]|numeric)$/.test(column.baseType) ? 'number' : 'text';
}

function cellSql({ lookups }: ViewedLayer, { name, column }: Field, longest: number | undefined): string {
  const value = columnOf(FEATURE, column);
  if (lookups.has(name)) return `${value}::text`;
  if (column.baseType.startsWith('timestamp')) return `date_trunc('second', ${value})::text`;
  const text = column.members?.of === 'array' ? `array_to_string(${value}, ', ')` : `${value}::text`;
  if (longest === undefined) return text;
  return `CASE WHEN length(${text}) > ${longest} THEN left(${text}, ${longest}) || '…' ELSE ${text} END`;
}

async function putLabels({ work }: Viewer, { fields, lookups }: ViewedLayer, rows: ShownRow[]): Promise<void> {
  for (const [at, { name }] of fields.entries()) {
    const lookup = lookups.get(name);
    const stored = new Set(rows.flatMap(({ cells }) => cells[at] ?? []));
    if (!lookup || stored.size === 0) continue;
    const labels = await shownLabelsOf(lookup, [...stored], work);
    for (const { cells } of rows) {
      const label = labels.get(cells[at] ?? '');
      if (label && cells[at] !== null) cells[at] = label.join(', ');
    }
  }
}

/** An offset past the end gives the last page, since rows may have been deleted meanwhile. */
async function offsetOf(
  transaction: Transaction,
  { data, limit: rowLimit }: ViewedLayer,
  { only, around, offset = 0, limit }: RowQuery,
  { order, total }: { order: string; total: number },
): Promise<number> {
  const pageStart = (place: number): number => Math.max(0, place - (place % limit));
  if (around !== undefined) {
    const values = only?.values ?? [];
    const wanted = shownFeatureCondition(data, around, values.length + 1);
    const numbered = select({
      columns: { place: `row_number() OVER (ORDER BY ${order}) - 1`, is_wanted: wanted.sql },
      from: `${rowsOf(data, rowLimit)} ${FEATURE}`,
      where: only?.sql,
    });
    const query = select({ columns: ['place::float8'], from: `(${numbered}) n`, where: 'is_wanted', limit: 1 });
    const [found] = (await transaction.query<{ place: number }>(query, [...values, ...wanted.values])).rows;
    if (found) return pageStart(found.place);
  }
  return offset < total ? offset : pageStart(total - 1);
}

export async function readRowPage(viewer: Viewer, viewed: ViewedLayer, query: RowQuery): Promise<RowPage> {
  const { data, fields } = viewed;
  const mostBytes = viewer.engine.settings.limits.answer_bytes;
  const order = await orderSql(viewer, viewed, query.sorting);
  const matching = { from: `${rowsOf(data, viewed.limit)} ${FEATURE}`, where: query.only?.sql };
  const values = query.only?.values ?? [];
  const cells = fields.map((field) => cellSql(viewed, field, query.longestText));
  const shownRow = (row: { id: string | null; cells: string }): ShownRow => ({
    id: row.id === null ? null : shownId(data, row.id),
    cells: JSON.parse(row.cells),
  });

  const page = await readLayer(data, viewer.work, async (transaction) => {
    const count = select({ columns: { total: 'count(*)::float8' }, ...matching });
    const total = (await transaction.query<{ total: number }>(count, values)).rows[0]?.total ?? 0;
    const offset = await offsetOf(transaction, viewed, query, { order, total });
    const onPage = select({ columns: ['*'], ...matching, orderBy: order, limit: query.limit });
    const columns = {
      id: featureIdSql(data.table.featureKeys, FEATURE),
      cells: `array_to_json(${arrayOf(cells, 'text')})::text`,
    };
    const sized = { columns, from: `(${onPage} OFFSET ${offset}) ${FEATURE}`, orderBy: order, values, mostBytes };
    const { rows, isTrimmed } = await rowsWithinBytes(transaction, sized, shownRow);
    if (isTrimmed) throw new Failure('limit_exceeded', phrase('rows.tooLarge', { bytes: mostBytes }));
    return { rows, offset, total };
  });
  await putLabels(viewer, viewed, page.rows);
  const columns = fields.map((field) => ({ name: field.name, title: field.title, kind: kindOf(viewed, field) }));
  return { columns, ...page };
}
