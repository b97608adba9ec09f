// A list whose filter depends on the row, such as the towns of the row's district. It can only be applied once the
// rows are staged. It also settles a label that several entries share, and only those rows are rewritten.
import { batchesOf } from '../../database/cursor.ts';
import type { Transaction, WorkOptions } from '../../database/database.ts';
import { allOf, arrayOf, columnOf, exists, identifier, select } from '../../database/sql.ts';
import { sqlFile } from '../../database/sql-file.ts';
import type { Column } from '../../layers/table.ts';
import { CHOICE, FORM_ROW, type Lookup, type RowFilter, rowFilterOf, type TableList } from '../../lookups/lookup.ts';
import { keySql, reading } from '../../lookups/table-entries.ts';
import { AMBIGUOUS, UNKNOWN } from '../../lookups/translator.ts';
import { phrase } from '../../messages/phrase.ts';
import { builtIn, cellLabel } from '../check/checks.ts';
import { flagRows } from '../check/problems.ts';
import { GEOMETRY_SLOT, type Slot, stagedPlace, subjectOf, textSql } from '../plan/slots.ts';
import { afterUpdate, isUnreadableSql, type StagedRows, valueSql } from '../stage/staged-rows.ts';
import { PROBLEMS, STAGED } from '../work-tables.ts';
import type { FieldLabels } from './field-labels.ts';
import { doubtKindIds } from './unknown-values.ts';

/** As texts: the key, then the filter's `choiceColumns`. */
export type CopiedRow = (string | null)[];

/** Any other type may be unknown to the target's database. An expression takes it for text. */
const COMMON_TYPE =
  /^_?(int[248]|numeric|float[48]|bool|date|time|timestamp(tz)?|jsonb?|geometry|geography|text|varchar)$/;

/** The rows of these keys, if they have to be brought from another database. */
export async function copyOfChoices(
  lookup: Lookup,
  keys: string[],
  options: WorkOptions,
): Promise<CopiedRow[] | undefined> {
  const table = lookup.list as TableList;
  if (!table.rowFilter || table.database === lookup.target.database) return undefined;
  const texts = table.rowFilter.choiceColumns.map((column) => `${columnOf(CHOICE, column)}::text`);
  const query = select({
    columns: { cells: arrayOf([keySql(table), ...texts], 'text') },
    from: `${table.rowsSql} AS ${CHOICE}`,
    where: `${keySql(table)} = ANY ($1::text[])`,
  });
  const { rows } = await reading(table, options, (transaction) =>
    transaction.query<{ cells: CopiedRow }>(query, [keys]),
  );
  return rows.map(({ cells }) => cells);
}

/** A subquery or a table with the key and the filter's columns. */
async function choiceRowsSql(
  transaction: Transaction,
  slot: Slot,
  { translator, copied }: FieldLabels,
): Promise<string> {
  const { rowsSql, key, rowFilter } = translator.lookup.list as TableList;
  if (!copied) return rowsSql;
  const typed = ({ baseType }: Column, at: number): string =>
    `(cells ->> ${at + 1})::${COMMON_TYPE.test(baseType) ? baseType : 'text'}`;
  const columns = Object.fromEntries(
    rowFilter?.choiceColumns.map((column, at) => [column.name, typed(column, at)]) ?? [],
  );
  const query = select({
    columns: { [key.name]: 'cells ->> 0', ...columns },
    from: 'json_array_elements($1::json) AS cells',
  });
  const table = `pg_temp.qgs_choices${slot.id}`;
  await transaction.script(`CREATE TEMP TABLE ${table} ON COMMIT DROP AS ${query.replace('$1', "'[]'")}`);
  await transaction.query(`INSERT INTO ${table} ${query}`, [JSON.stringify(copied)]);
  await transaction.script(`ANALYZE ${table}`);
  return table;
}

/** The parts of a statement that asks whether an entry is offered to a staged row. */
interface Offer {
  slot: Slot;
  labels: FieldLabels;
  choices: string;
  choiceKey: string;
  formRow: string;
  filter: string;
  /** A row is not blamed for a cell that has its own problem. */
  isJudged: string;
}

async function offerOf(transaction: Transaction, rows: StagedRows, slot: Slot, labels: FieldLabels): Promise<Offer> {
  const table = labels.translator.lookup.list as TableList;
  const { formColumns, sql } = table.rowFilter as RowFilter;
  const { slotsByName, settings } = rows.plan;
  const values = formColumns.map((column) => `${valueSql(rows, column)} AS ${identifier(column.name)}`);
  const slotIds = formColumns.flatMap((column) =>
    column === settings.geometry?.column ? GEOMETRY_SLOT : (slotsByName.get(column.name)?.id ?? []),
  );
  return {
    slot,
    labels,
    choices: `${await choiceRowsSql(transaction, slot, labels)} AS ${CHOICE}`,
    choiceKey: keySql(table),
    formRow: `LATERAL (${select({ columns: values })}) AS ${FORM_ROW}`,
    filter: sql,
    isJudged: `NOT ${isUnreadableSql(slotIds)}`,
  };
}

/** Gives its key to each row for which the filter leaves one candidate. */
async function settleByFilter(transaction: Transaction, rows: StagedRows, offer: Offer): Promise<StagedRows> {
  const { slot, labels, choices, choiceKey, formRow, filter, isJudged } = offer;
  const isInDoubt = `${PROBLEMS.kind} = ANY (${arrayOf(doubtKindIds(rows, slot, [AMBIGUOUS.code]), 'int2')})`;
  const from = `${PROBLEMS.from} JOIN ${STAGED.from} ON ${STAGED.line} = ${PROBLEMS.line}`;
  const cell = textSql(slot);
  const candidates: { cell: string; key: string; is_exact: boolean }[] = [];
  const cellsQuery = select({ columns: [`DISTINCT ${cell} AS text`], from, where: isInDoubt });
  for await (const batch of batchesOf<{ text: string }>(transaction, cellsQuery)) {
    for (const { text } of batch) {
      const found = labels.translator.find(text);
      if (typeof found === 'string') continue;
      for (const { key, isExact } of found) candidates.push({ cell: text, key, is_exact: isExact });
    }
  }
  if (candidates.length === 0) return rows;
  const { name, element } = stagedPlace(slot);
  const place = element ? `${name}[${element}]` : name;
  const parts = { cell, place, slotId: slot.id, isInDoubt, isJudged, formRow, choices, choiceKey, filter };
  await transaction.query(sqlFile('lookups/settle-by-filter', parts), [JSON.stringify(candidates)]);
  // Two labels may now be the same key.
  return afterUpdate({ ...rows, mayRepeat: { id: true, key: true } });
}

/** The keys of a staged cell, as rows. Only a settled cell is sure to be a well-formed list. */
function keysSql({ allowsSeveral, column }: Lookup, cell: string, isSettled: string): string {
  if (!allowsSeveral) return `(SELECT ${cell})`;
  const isJson = column.baseType.startsWith('json');
  const listed = `CASE WHEN ${isSettled} AND ${cell} LIKE '${isJson ? '[%]' : '{%}'}' THEN ${cell} END`;
  return isJson ? `json_array_elements_text(${listed}::json)` : `unnest(${listed}::text[])`;
}

function flagNotOffered(transaction: Transaction, rows: StagedRows, offer: Offer): Promise<StagedRows> {
  const { slot, labels, choices, choiceKey, formRow, filter, isJudged } = offer;
  const { lookup } = labels.translator;
  const isInDoubt = exists({
    from: PROBLEMS.from,
    where: [
      `${PROBLEMS.line} = ${STAGED.line}`,
      `${PROBLEMS.kind} = ANY (${arrayOf(doubtKindIds(rows, slot, [UNKNOWN.code, AMBIGUOUS.code]), 'int2')})`,
    ],
  });
  const isSettled = allOf(`NOT ${isUnreadableSql([slot.id])}`, `NOT ${isInDoubt}`);
  const query = select({
    columns: [`DISTINCT ${STAGED.line} AS line`],
    from: `${STAGED.from}, ${formRow}, LATERAL ${keysSql(lookup, textSql(slot), isSettled)} AS given (key)`,
    where: [
      'given.key IS NOT NULL',
      isJudged,
      isSettled,
      lookup.isOpen && exists({ from: choices, where: `${choiceKey} = given.key` }),
      `NOT ${exists({ from: choices, where: [`${choiceKey} = given.key`, filter] })}`,
    ],
  });
  const reason = phrase('lookups.notOffered', { filter: rowFilterOf(lookup)?.expression ?? '' });
  const check = builtIn('valid', 'value_not_offered', cellLabel(slot.header, reason), lookup.severity);
  return flagRows(transaction, rows, { kind: { check, subject: subjectOf(slot) }, query });
}

/** A field comes after those that its filter reads. */
function inOrderOfNeed(filtered: Map<string, FieldLabels>): string[] {
  const seen = new Set<string>();
  const visit = (name: string): string[] => {
    const labels = filtered.get(name);
    if (!labels || seen.has(name)) return [];
    seen.add(name);
    const needed = rowFilterOf(labels.translator.lookup)?.formColumns ?? [];
    return [...needed.flatMap((column) => visit(column.name)), name];
  };
  return [...filtered.keys()].flatMap(visit);
}

export async function applyRowFilters(transaction: Transaction, staged: StagedRows): Promise<StagedRows> {
  const { labels = new Map<string, FieldLabels>(), slotsByName } = staged.plan;
  const filtered = new Map([...labels].filter(([, { translator }]) => rowFilterOf(translator.lookup)));
  let rows = staged;
  for (const name of inOrderOfNeed(filtered)) {
    const ofField = filtered.get(name) as FieldLabels;
    const offer = await offerOf(transaction, rows, slotsByName.get(name) as Slot, ofField);
    if (!ofField.translator.lookup.allowsSeveral) rows = await settleByFilter(transaction, rows, offer);
    rows = await flagNotOffered(transaction, rows, offer);
  }
  return rows;
}
