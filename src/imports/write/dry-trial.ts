// Tries the rows in a temporary copy of the table's definition. A write that is rolled back would leave dead rows behind.
import { SqlError, type Transaction } from '../../database/database.ts';
import { allOf, anyOf, columnOf, exists, identifier, list, type Select, select } from '../../database/sql.ts';
import { sqlFile } from '../../database/sql-file.ts';
import type { TableInfo } from '../../layers/table.ts';
import { isMatchedRowSql } from '../compare/keys.ts';
import { updatedColumns } from '../settings/columns.ts';
import { MATCHES, STORED } from '../work-tables.ts';
import { hasUpdates } from './statements.ts';
import { isValidSql, type Verdict } from './verdict.ts';

const COPY = 'pg_temp.qgs_trial';

interface Index {
  isUnique: boolean;
  /** Expressions over the table's bare column names, as is the predicate. */
  parts: string[];
  predicate: string | null;
}

interface ForeignKey {
  parent: string;
  referring: string[];
  referred: string[];
}

interface Guards {
  indexes: Index[];
  foreignKeys: ForeignKey[];
  /** Those that rows of other tables may refer to. */
  referredColumns: string[];
  needsWrite: boolean;
}

/** With EXISTS, the planner counts on an early hit and loops over both tables. Here there is usually none. */
function hasAny(query: Pick<Select, 'from' | 'where'>): string {
  return `(${select({ ...query, columns: ['count(*) > 0'] })})`;
}

function indexEntriesSql({ parts, predicate }: Index, from: string, { rowKeys }: TableInfo): string {
  const keys = rowKeys.map(({ name }, at) => `${identifier(name)} AS key${at}`);
  return select({
    columns: [...parts.map((part, at) => `${part} AS part${at}`), ...keys],
    from,
    where: predicate ?? undefined,
  });
}

/** True when two rows may share an entry of a unique index. Of any other index, the entries are only worked out. */
function conflictsSql(index: Index, verdict: Verdict): string {
  const { table } = verdict.rows.plan.target;
  const parts = index.parts.map((_, at) => `tried.part${at}`);
  const tried = `(${indexEntriesSql(index, COPY, table)}) AS tried`;
  if (!index.isUnique) return `(SELECT sum(num_nulls(${list(parts)})) < 0 FROM ${tried})`;
  const isComplete = parts.map((part) => `${part} IS NOT NULL`);
  const isRepeated = `EXISTS (${select({ from: tried, where: isComplete, groupBy: list(parts), having: 'count(*) > 1' })})`;
  // A stored row is no rival to its own new version.
  const isOwnVersion = exists({
    from: MATCHES.from,
    where: [
      MATCHES.isChanged,
      isValidSql(verdict, MATCHES.line),
      ...table.rowKeys.map((_, at) => `${MATCHES.alias}.key${at} = kept.key${at} AND kept.key${at} = tried.key${at}`),
    ],
  });
  const isTaken = hasAny({
    from: `${tried}, (${indexEntriesSql(index, table.sql, table)}) AS kept`,
    where: [...parts.map((part, at) => `${part} = kept.part${at}`), hasUpdates(verdict) && `NOT ${isOwnVersion}`],
  });
  return anyOf(isRepeated, isTaken);
}

function danglesSql({ parent, referring, referred }: ForeignKey): string {
  const values = referring.map((name) => columnOf('tried', name));
  const hasParent = exists({
    from: `${parent} AS parent`,
    where: referred.map((name, at) => `${columnOf('parent', name)} = ${values[at]}`),
  });
  return hasAny({
    from: `${COPY} AS tried`,
    where: [...values.map((value) => `${value} IS NOT NULL`), `NOT ${hasParent}`],
  });
}

/** The copy starts with the stored rows that are to be updated. */
async function makeCopy(transaction: Transaction, verdict: Verdict): Promise<void> {
  const { table } = verdict.rows.plan.target;
  const like = `LIKE ${table.sql} INCLUDING CONSTRAINTS INCLUDING DEFAULTS INCLUDING GENERATED`;
  await transaction.script(`CREATE TEMP TABLE ${COPY} (${like})`);
  if (!hasUpdates(verdict)) return;
  const columns = table.columns.filter(({ isGenerated }) => !isGenerated);
  const updated = select({
    columns: columns.map((column) => columnOf(STORED, column)),
    from: `${table.sql} AS ${STORED} JOIN ${MATCHES.from} ON ${isMatchedRowSql(table, STORED)}`,
    where: allOf(MATCHES.isChanged, isValidSql(verdict, MATCHES.line)),
  });
  await transaction.query(`INSERT INTO ${COPY} (${list(columns.map(({ name }) => identifier(name)))}) ${updated}`);
  await transaction.script(`ANALYZE ${COPY} (${list(table.rowKeys.map(({ name }) => identifier(name)))})`);
}

function aimedAtCopy(verdict: Verdict): Verdict {
  const { plan } = verdict.rows;
  const target = { ...plan.target, table: { ...plan.target.table, sql: COPY } };
  return { ...verdict, rows: { ...verdict.rows, plan: { ...plan, target } } };
}

/**
 * True when the table is sure to take the valid rows. False says only that a real trial has to decide.
 * `writesFor` gives the statements that write the rows into a verdict's table.
 */
export async function passesDryTrial(
  transaction: Transaction,
  verdict: Verdict,
  writesFor: (verdict: Verdict) => string[],
): Promise<boolean> {
  const { target, settings } = verdict.rows.plan;
  const { table } = target;
  if (table.hasTriggers || table.hasRowSecurity) return false;
  const values = [table.oid ?? 0, settings.importType.grants];
  const [guards] = (await transaction.query<Guards>(sqlFile('imports/list-guards'), values)).rows as [Guards];
  const changed = hasUpdates(verdict)
    ? [...updatedColumns(settings), ...table.columns.filter((one) => one.isGenerated)]
    : [];
  if (guards.needsWrite || changed.some(({ name }) => guards.referredColumns.includes(name))) return false;

  const doubts = [
    ...guards.indexes.map((index) => conflictsSql(index, verdict)),
    ...guards.foreignKeys.map(danglesSql),
  ];
  const tryInCopy = async (): Promise<boolean> => {
    await makeCopy(transaction, verdict);
    for (const statement of writesFor(aimedAtCopy(verdict))) await transaction.query(statement);
    const { rows } = await transaction.query<{ inDoubt: boolean }>(select({ columns: { inDoubt: anyOf(...doubts) } }));
    return !rows[0]?.inDoubt;
  };
  try {
    return await transaction.savepoint(tryInCopy, { discard: true });
  } catch (error) {
    if (error instanceof SqlError) return false;
    throw error;
  }
}
