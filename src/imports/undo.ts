import { Failure } from '../common/failure.ts';
import { plural, quoted } from '../common/text.ts';
import type { Transaction, WorkOptions } from '../database/database.ts';
import { allOf, identifier } from '../database/sql.ts';
import type { LayerData } from '../layers/layer-data.ts';
import type { Column, TableInfo } from '../layers/table.ts';
import { fingerprintColumns, fingerprintSql, hasKeySql } from './row-identity.ts';
import { isRowError } from './row-tests.ts';
import { lockTable, prepareForBulkWork } from './table-setup.ts';

export interface UndoCounts {
  removed: number;
  restored: number;
}

interface Recorded {
  table_schema: string;
  table_name: string;
  key_columns: string[];
  fingerprint_columns: string[];
  previous_columns: string[];
  undone_at: Date | null;
}

/** The import's rows: `key`, `fingerprint`, and for an updated one `previous`. Its alias is `u`. */
const WRITTEN = 'pg_temp.qgs_written';
const MOST_NAMED = 20;

function refused(reason: string, cause?: unknown): Failure {
  return new Failure('undo_refused', `${reason} Nothing was undone.`, { cause });
}

async function refuseIfAny(
  transaction: Transaction,
  keys: string,
  explain: (rows: string, named: string) => string,
): Promise<void> {
  const { rows } = await transaction.query<{ key: string; count: number }>(
    `SELECT key, (count(*) OVER ())::int FROM (${keys}) found ORDER BY length(key), key LIMIT ${MOST_NAMED}`,
  );
  const count = rows[0]?.count ?? 0;
  const named = rows.map(({ key }) => key).join(', ') + (count > MOST_NAMED ? ', …' : '');
  if (count > 0) throw refused(explain(plural(count, 'row'), named));
}

async function refuseChanged(
  transaction: Transaction,
  table: TableInfo,
  keys: Column[],
  compared: Column[],
): Promise<void> {
  // A value in a column added since would be lost with its row.
  const added = fingerprintColumns(table).filter((column) => !compared.includes(column) && !column.hasDefault);
  const isFilled = added.map(({ name }) => `t.${identifier(name)} IS NOT NULL`).join(' OR ') || 'false';
  const present = `SELECT u.key, CASE WHEN u.previous IS NULL AND (${isFilled}) THEN 0 ELSE ${fingerprintSql(compared, 't')} END AS fingerprint
    FROM ${WRITTEN} u JOIN ${table.sql} t ON ${hasKeySql(keys, 't', 'u.key')} ${table.isTable ? 'FOR UPDATE OF t' : ''}`;
  await refuseIfAny(
    transaction,
    `SELECT u.key FROM ${WRITTEN} u LEFT JOIN (${present}) present USING (key) WHERE present.fingerprint IS DISTINCT FROM u.fingerprint`,
    (rows, named) =>
      `Since the import, ${rows} of it changed or went (${quoted(keys.map(({ name }) => name))}: ${named}). Undo later imports first, or correct the rows by hand.`,
  );
}

/** Even a foreign key that cascades refuses, since an undo must not reach other people's rows. */
async function refuseReferenced(
  transaction: Transaction,
  table: TableInfo,
  keys: Column[],
  previous: string[],
): Promise<void> {
  const namesOf = (relation: string, numbers: string): string =>
    `ARRAY(SELECT attname::text FROM unnest(${numbers}) WITH ORDINALITY AS key(number, place)
           JOIN pg_attribute ON attrelid = ${relation} AND attnum = number ORDER BY place)`;
  const { rows } = await transaction.query<{
    schema: string;
    name: string;
    isSelf: boolean;
    theirs: string[];
    ours: string[];
  }>(
    `SELECT nspname::text AS schema, relname::text AS name, conrelid = confrelid AS "isSelf",
       ${namesOf('conrelid', 'conkey')} AS theirs, ${namesOf('confrelid', 'confkey')} AS ours
     FROM pg_constraint JOIN pg_class c ON c.oid = conrelid JOIN pg_namespace n ON n.oid = relnamespace
     WHERE contype = 'f' AND confrelid = $1 AND conparentid = 0`,
    [table.oid ?? 0],
  );
  for (const { schema, name, isSelf, theirs, ours } of rows) {
    const changes = ours
      .filter((column) => previous.includes(column))
      .map((column) => `t.${identifier(column)}::text IS DISTINCT FROM u.previous[${previous.indexOf(column) + 1}]`);
    const refers = allOf(
      ...theirs.map((column, at) => `r.${identifier(column)} = t.${identifier(ours[at] as string)}`),
      isSelf && `NOT EXISTS (SELECT FROM ${WRITTEN} own WHERE ${hasKeySql(keys, 'r', 'own.key')})`,
    );
    await refuseIfAny(
      transaction,
      `SELECT u.key FROM ${WRITTEN} u JOIN ${table.sql} t ON ${hasKeySql(keys, 't', 'u.key')}
       WHERE (${['u.previous IS NULL', ...changes].join(' OR ')}) AND EXISTS (SELECT FROM ${identifier(schema, name)} r WHERE ${refers})`,
      (count, named) =>
        `Rows of "${name}" now refer to ${count} of the import (${named}). Remove those references first.`,
    );
  }
}

async function revert(
  transaction: Transaction,
  table: TableInfo,
  keys: Column[],
  previous: string[],
): Promise<UndoCounts> {
  const isWritten = hasKeySql(keys, 't', 'u.key');
  const assignments = table.columns
    .filter(({ name }) => previous.includes(name))
    .map(({ name, castType }) => `${identifier(name)} = u.previous[${previous.indexOf(name) + 1}]::${castType}`);
  // One statement, so that foreign keys between the import's own rows are checked only at its end.
  const { rows } = await transaction.query<UndoCounts & { expected: number }>(
    `WITH removed AS (DELETE FROM ${table.sql} t USING ${WRITTEN} u WHERE u.previous IS NULL AND ${isWritten} RETURNING 1),
       restored AS (UPDATE ${table.sql} t SET ${assignments} FROM ${WRITTEN} u
                    WHERE u.previous IS NOT NULL AND ${isWritten} AND (SELECT count(*) FROM removed) >= 0 RETURNING 1)
     SELECT (SELECT count(*) FROM removed)::int AS removed, (SELECT count(*) FROM restored)::int AS restored,
       (SELECT count(fingerprint) FROM ${WRITTEN})::int AS expected`,
  );
  await transaction.script('SET CONSTRAINTS ALL IMMEDIATE');
  const { removed, restored, expected } = rows[0] as (typeof rows)[number];
  if (removed + restored === expected) return { removed, restored };
  throw refused(
    `The table would revert ${removed + restored} rows instead of ${expected}: its key is not unique, or a trigger interferes.`,
  );
}

/** Removes what an import inserted and restores what it updated: all of it, or nothing. */
export function undoImport(
  { database, table }: LayerData,
  id: string,
  login: string,
  options: WorkOptions,
): Promise<UndoCounts> {
  return database.transaction({ ...options, bulk: true, resetSession: true }, async (transaction) => {
    await prepareForBulkWork(transaction);
    await lockTable(transaction, table);
    const { rows } = await transaction.query<Recorded>('SELECT * FROM qgs_actions.imports WHERE id = $1 FOR UPDATE', [
      id,
    ]);
    const record = rows[0] as Recorded;
    if (record.undone_at) throw refused('This import has already been undone.');
    if (record.key_columns.length === 0)
      throw refused('The table had no primary key, so the rows cannot be found again.');
    if (record.table_schema !== table.schema || record.table_name !== table.name)
      throw refused('The layer now shows another table.');
    const [keys, compared] = [record.key_columns, record.fingerprint_columns].map((names) =>
      names.map((name) => {
        const column = table.columns.find((candidate) => candidate.name === name);
        if (!column) throw refused(`The table has lost its column "${name}" since the import.`);
        return column;
      }),
    ) as [Column[], Column[]];

    await transaction.query(
      `CREATE TEMP TABLE ${WRITTEN} ON COMMIT DROP AS SELECT key, fingerprint, previous::text[]
       FROM (SELECT unnest(keys) AS key, unnest(fingerprints) AS fingerprint, unnest(previous) AS previous
             FROM qgs_actions.import_rows WHERE import_id = $1) listed`,
      [id],
    );
    await transaction.script(`ANALYZE ${WRITTEN}`);
    await refuseChanged(transaction, table, keys, compared);
    await refuseReferenced(transaction, table, keys, record.previous_columns);
    const counts = await revert(transaction, table, keys, record.previous_columns).catch((error: unknown) => {
      if (!isRowError(error)) throw error;
      throw refused(
        `A constraint or trigger of the table refuses the former values${error.constraint ? ` (${error.constraint})` : ''}.`,
        error,
      );
    });
    await transaction.query('DELETE FROM qgs_actions.import_rows WHERE import_id = $1', [id]);
    await transaction.query('UPDATE qgs_actions.imports SET undone_at = now(), undone_by = $2 WHERE id = $1', [
      id,
      login,
    ]);
    return counts;
  });
}
