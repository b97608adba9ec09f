// The queries of what an import does to stored rows. Each gives a `line` and its `item`, which is JSON.
import { arrayOf, columnOf, literal, select } from '../database/sql.ts';
import { hasKeySql } from '../imports/history/row-identity.ts';
import type { Plan } from '../imports/plan/plan.ts';
import { CHANGES, STORED } from '../imports/work-tables.ts';
import { shownColumns } from '../layers/layer-data.ts';

export interface StoredChange {
  /** JSON, as is the next. As texts, their long numbers keep every digit. */
  id: string | null;
  fields: string;
  /** Hex EWKB: where a row is before it moves, or where a missing row is. */
  shape: string | null;
  moved_m?: number | null;
  /** Of a missing row: its values, by field. */
  values?: Record<string, string | null>;
}

/** The fields that an update sets to something else each time, such as the time of day. */
export function volatileFields({ settings: { filled, expressions } }: Plan): string[] {
  const isVolatile = (name: string): boolean =>
    !!(expressions.computed.get(name) ?? expressions.defaults.get(name))?.isVolatile;
  return (filled?.onUpdate ?? []).map(({ name }) => name).filter(isVolatile);
}

export function updatedItemsSql(leftOut: string[] = []): string {
  const fields =
    leftOut.length > 0 ? `(change.fields::jsonb - ${arrayOf(leftOut.map(literal), 'text')})::text` : 'change.fields';
  const shape = `CASE WHEN ${CHANGES.newShape} IS NOT NULL THEN ${CHANGES.oldShape}::text END`;
  const item = `json_build_object('id', change.id, 'fields', ${fields}, 'shape', ${shape}, 'moved_m', change.moved_m)::text`;
  return select({ columns: { line: 'change.line', item }, from: CHANGES.from, where: 'change.line IS NOT NULL' });
}

/** In place of a line they have a number, from 1. */
export function missingItemsSql({ target, slotsByName }: Plan): string {
  const { table } = target;
  const columns = shownColumns(target).filter(({ name }) => slotsByName.has(name));
  const names = columns.map(({ name }) => literal(name));
  const texts = columns.map((column) => `${columnOf(STORED, column)}::text`);
  const values = `json_object(${arrayOf(names, 'text')}, ${arrayOf(texts, 'text')})`;
  return select({
    columns: {
      line: `row_number() OVER (ORDER BY length(change.id), change.id, ${CHANGES.missingKey})`,
      item: `json_build_object('id', change.id, 'fields', change.fields, 'shape', ${CHANGES.oldShape}::text, 'values', ${values})::text`,
    },
    from: `${CHANGES.from} JOIN ${table.sql} AS ${STORED} ON ${hasKeySql(table.rowKeys, STORED, CHANGES.missingKey)}`,
  });
}
