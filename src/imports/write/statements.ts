// The INSERT and the UPDATE of an import, for the write itself and for trying it.
import { type Assignment, allOf, assignments, identifier, list, select } from '../../database/sql.ts';
import { updatedValueSql } from '../compare/differences.ts';
import { isMatchedRowSql } from '../compare/keys.ts';
import { updatedColumns, writtenColumns } from '../settings/columns.ts';
import { valueSql } from '../stage/staged-rows.ts';
import { MATCHES, STAGED, STORED } from '../work-tables.ts';
import { metadataAssignments, type Stamp } from './metadata-column.ts';
import { isValidSql, type Verdict } from './verdict.ts';

/** The alias of a stored row as it was before the update. */
export const FORMER = 'former';

export function hasUpdates({ rows }: Verdict): boolean {
  const { settings } = rows.plan;
  return settings.importType.changesRows && updatedColumns(settings).length > 0;
}

/** `source` is a query of staged rows. `extra` sets further columns. */
export function insertSql(verdict: Verdict, stamp: Stamp, source: string, extra: Assignment[] = []): string {
  const { settings, target } = verdict.rows.plan;
  const values = [
    ...writtenColumns(settings).map((column): Assignment => [column.name, valueSql(verdict.rows, column)]),
    ...extra,
    ...metadataAssignments(target.table, stamp, 'I'),
  ];
  const names = list(values.map(([name]) => identifier(name)));
  const rows = select({ columns: values.map(([, value]) => value), from: `(${source}) AS ${STAGED.alias}` });
  return `INSERT INTO ${target.table.sql} AS ${STORED} (${names}) OVERRIDING SYSTEM VALUE ${rows}`;
}

/** The matches, each with `previous`. The rows are locked by then, so that is the very version that is overwritten. */
function matchesWithPrevious({ rows }: Verdict, previous: string): string {
  const { table } = rows.plan.target;
  const query = select({
    columns: [`${MATCHES.alias}.*`, `${previous} AS previous`],
    from: `${MATCHES.from} JOIN ${table.sql} AS ${FORMER} ON ${isMatchedRowSql(table, FORMER)}`,
    where: MATCHES.isChanged,
  });
  return `(${query}) AS ${MATCHES.alias}`;
}

/** `previous` is an expression over the row `FORMER`, which RETURNING can then give as `matched.previous`. */
export function updateSql(verdict: Verdict, stamp: Stamp, options: { where?: string; previous?: string }): string {
  const { settings, target } = verdict.rows.plan;
  const values = [
    ...updatedColumns(settings).map((column): Assignment => [column.name, updatedValueSql(verdict.rows, column)]),
    ...metadataAssignments(target.table, stamp, 'U'),
  ];
  const matches = options.previous ? matchesWithPrevious(verdict, options.previous) : MATCHES.from;
  const where = allOf(MATCHES.isChanged, isMatchedRowSql(target.table, STORED), isValidSql(verdict), options.where);
  return `UPDATE ${target.table.sql} AS ${STORED} SET ${assignments(values)}
    FROM ${matches} JOIN ${STAGED.from} ON ${STAGED.line} = ${MATCHES.line}
    WHERE ${where}`;
}
