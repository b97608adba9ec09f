// Other imports of the same rows, through this layer or through any other view, partition or table.
import { columnOf, identifier, list, select } from '../../database/sql.ts';
import { sqlFile } from '../../database/sql-file.ts';
import { describeLineage, type Lineage } from '../../layers/lineage.ts';
import { phrase } from '../../messages/phrase.ts';
import { historyTables } from './own-tables.ts';
import { fingerprintSql, keySql } from './row-identity.ts';
import { refuseIfAny } from './row-names.ts';
import { previousValueSql, type UndoWork, withStoredSql } from './undo-work.ts';
import { columnFrom, type WatchedColumn, type WatchedRows, watchedColumns } from './watched-rows.ts';

interface RecordedAlike {
  oid: number;
  key_columns: string[];
  fingerprint_columns: string[];
  hidden_columns: string[] | null;
  isLater: boolean;
  ids: string[];
}

/** Imports that were recorded alike, with their columns as this layer has them. */
export interface OtherImports {
  ids: string[];
  isLater: boolean;
  keys: WatchedColumn[];
  /** Absent if this layer lacks one of them. */
  compared?: WatchedColumn[];
}

function ifAllFound(columns: (WatchedColumn | undefined)[]): WatchedColumn[] | undefined {
  return columns.includes(undefined) ? undefined : (columns as WatchedColumn[]);
}

function translate(recorded: RecordedAlike, lineage: Lineage, watched: WatchedRows): OtherImports | undefined {
  const ours = watchedColumns(watched);
  const shownAs = (name: string): WatchedColumn | undefined =>
    recorded.oid === watched.table.oid
      ? watched.shown.find((column) => column.name === name)
      : columnFrom(ours, lineage.columns.get(name)?.origin);
  const keys = ifAllFound(recorded.key_columns.map(shownAs));
  if (!keys) return undefined;
  const home = keys[0]?.origin?.table;
  const hidden = (recorded.hidden_columns ?? []).map((column) => columnFrom(ours, home && { table: home, column }));
  const compared = ifAllFound([...recorded.fingerprint_columns.map(shownAs), ...hidden]);
  return { ids: recorded.ids, isLater: recorded.isLater, keys, compared };
}

export async function findOtherImports({ transaction, watched }: UndoWork, id: string): Promise<OtherImports[]> {
  const tables = watched.lineage.tables.flatMap(({ ancestry }) => ancestry);
  const query = sqlFile('history/other-imports', await historyTables(transaction));
  const { rows } = await transaction.query<RecordedAlike>(query, [id, tables]);
  const found: OtherImports[] = [];
  for (const recorded of rows) {
    const isSame = recorded.oid === watched.table.oid;
    const lineage = isSame ? watched.lineage : await describeLineage(transaction, recorded.oid);
    const imports = translate(recorded, lineage, watched);
    if (imports) found.push(imports);
  }
  return found;
}

/** A later import may have left a row just as this one did. It is that import's work all the same. */
export async function refuseOverwritten(work: UndoWork, others: OtherImports[]): Promise<void> {
  const { importRows } = await historyTables(work.transaction);
  for (const { ids, keys } of others.filter(({ isLater }) => isLater)) {
    const hasSameKeys = keys.length === work.keys.length && keys.every((key, at) => key === work.keys[at]);
    const theirKeys = `SELECT unnest(keys) FROM ${importRows} WHERE import_id = ANY ($1::uuid[])`;
    const shared = select({
      columns: ['u.key'],
      from: hasSameKeys ? `${work.rows} u` : withStoredSql(work),
      where: `${hasSameKeys ? 'u.key' : keySql(keys, 't')} IN (${theirKeys})`,
    });
    await refuseIfAny(work, shared, ({ count, rows }) => phrase('history.rowsImportedAgain', { count, rows }), [ids]);
  }
}

/**
 * A trigger may leave a restored row other than it was, for example with a new `updated_at`.
 * That is nobody's edit, so the import beneath this one must still find the row unchanged.
 */
export async function carryFingerprints(work: UndoWork, others: OtherImports[]): Promise<void> {
  const tables = await historyTables(work.transaction);
  for (const { ids, isLater, keys, compared } of others) {
    if (isLater || !compared) continue;
    const formerValues = [...new Set(compared)].map(
      (column) => `${previousValueSql(work, column) ?? columnOf('t', column)} AS ${identifier(column.name)}`,
    );
    const restored = select({
      columns: {
        key: keySql(keys, 't'),
        former: fingerprintSql(compared, 'p'),
        present: fingerprintSql(compared, 't'),
      },
      from: `${withStoredSql(work)}, LATERAL (SELECT ${list(formerValues)}) p`,
      where: 'u.previous IS NOT NULL',
    });
    await work.transaction.query(sqlFile('history/carry-fingerprints', { ...tables, restored }), [ids]);
  }
}
