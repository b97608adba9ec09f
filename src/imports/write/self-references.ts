// Foreign keys from a table to itself. A row may refer to a later one, so they cannot be tried row by row.
import { quotedList } from '../../common/citing.ts';
import type { Transaction } from '../../database/database.ts';
import { allOf, columnOf, exists, identifier, list } from '../../database/sql.ts';
import { sqlFile } from '../../database/sql-file.ts';
import { columnShowing, describeLineage } from '../../layers/lineage.ts';
import type { Column } from '../../layers/table.ts';
import { phrase } from '../../messages/phrase.ts';
import { builtIn, type Subject } from '../check/checks.ts';
import { flagRows } from '../check/problems.ts';
import type { Plan } from '../plan/plan.ts';
import { subjectOf } from '../plan/slots.ts';
import { writtenColumns } from '../settings/columns.ts';
import { type StagedRows, valueSql } from '../stage/staged-rows.ts';
import { STORED } from '../work-tables.ts';
import { isValidSql, judge, type Verdict } from './verdict.ts';

export interface SelfReference {
  readonly name: string;
  /** Its qualified name, if its check can wait. */
  readonly deferrableAs?: string;
  readonly referring: Column[];
  readonly referred: Column[];
}

interface ReferenceRow {
  name: string;
  schema: string;
  isDeferrable: boolean;
  relation: number;
  referring: string[];
  referred: string[];
}

/** Those of which the file gives both ends. */
export async function selfReferencesOf(transaction: Transaction, { target, settings }: Plan): Promise<SelfReference[]> {
  const lineage = await describeLineage(transaction, target.table.oid ?? 0);
  const { rows } = await transaction.query<ReferenceRow>(sqlFile('imports/list-self-references'), [
    lineage.tables.map(({ oid }) => oid),
  ]);
  const written = writtenColumns(settings);
  const writtenAs = (relation: number, name: string): Column | undefined =>
    columnShowing(lineage, written, relation, name);
  return rows.flatMap((row): SelfReference[] => {
    const referring = row.referring.flatMap((name) => writtenAs(row.relation, name) ?? []);
    const referred = row.referred.flatMap((name) => writtenAs(row.relation, name) ?? []);
    if (referring.length < row.referring.length || referred.length < row.referred.length) return [];
    const deferrableAs = row.isDeferrable ? `${row.schema}.${identifier(row.name)}` : undefined;
    return [{ name: row.name, deferrableAs, referring, referred }];
  });
}

/** Updates usually come first, since they may free a unique value. But here an updated row may refer to a new one. */
export async function mustInsertFirst(transaction: Transaction, plan: Plan): Promise<boolean> {
  const { addsRows, changesRows } = plan.settings.importType;
  if (!addsRows || !changesRows) return false;
  return (await selfReferencesOf(transaction, plan)).length > 0;
}

async function listReferences(transaction: Transaction, verdict: Verdict, reference: SelfReference): Promise<void> {
  const { rows } = verdict;
  const references = reference.referring.map((column) => valueSql(rows, column));
  const keys = reference.referred.map((column) => valueSql(rows, column));
  const isStored = exists({
    from: `${rows.plan.target.table.sql} AS ${STORED}`,
    where: reference.referred.map((column, at) => `${columnOf(STORED, column)} = ${references[at]}`),
  });
  const script = sqlFile('imports/list-references', {
    isValid: isValidSql(verdict),
    key: `ROW(${list(keys)})::text`,
    reference: `ROW(${list(references)})::text`,
    refers: allOf(...references.map((value) => `${value} IS NOT NULL`)),
    isStored,
  });
  await transaction.script(script);
}

function subjectOfReference({ plan }: StagedRows, { referring }: SelfReference): Subject | undefined {
  const [slot] = referring.flatMap(({ name }) => plan.slotsByName.get(name) ?? []);
  return slot && subjectOf(slot);
}

/** Flags the rows that refer to no row at all. A partial import must also leave out those that need a row left out. */
export async function flagBrokenReferences(
  transaction: Transaction,
  searched: StagedRows,
  reference: SelfReference,
  isPartial: boolean,
): Promise<StagedRows> {
  const subject = subjectOfReference(searched, reference);
  const about = { columns: quotedList(reference.referring.map(({ name }) => name)), constraint: reference.name };
  await listReferences(transaction, await judge(transaction, searched, isPartial), reference);
  const rows = await flagRows(transaction, searched, {
    kind: { check: builtIn('constraint', reference.name, phrase('checks.selfReference', about)), subject },
    query: sqlFile('imports/find-dangling-references'),
  });
  if (!isPartial) return rows;
  await listReferences(transaction, await judge(transaction, rows, isPartial), reference);
  return flagRows(transaction, rows, {
    kind: { check: builtIn('constraint', 'refers_to_rejected', phrase('checks.refersToRejected')), subject },
    query: sqlFile('imports/find-dependent-rows'),
  });
}
