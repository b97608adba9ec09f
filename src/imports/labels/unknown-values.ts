// The cells that no list settles, once each, with what they may mean.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Transaction } from '../../database/database.ts';
import { arrayOf, select } from '../../database/sql.ts';
import { type Choice, type Entry, shownChoices } from '../../lookups/lookup.ts';
import { suggester } from '../../lookups/suggestions.ts';
import { AMBIGUOUS, UNKNOWN } from '../../lookups/translator.ts';
import { type Slot, textSql } from '../plan/slots.ts';
import { LONGEST_LIST, type Report, type UnknownValue } from '../report/report.ts';
import type { StagedRows } from '../stage/staged-rows.ts';
import { PROBLEMS, STAGED } from '../work-tables.ts';
import { type FieldLabels, MOST_SUGGESTED } from './field-labels.ts';

const MOST_CANDIDATES = 20;
const LONGEST_VALUE = 500;
/** What an enum itself says of a text that it lacks. */
const NOT_IN_ENUM = 'invalid_value';

export function doubtKindIds({ problemKinds }: StagedRows, slot: Slot, codes: readonly string[]): number[] {
  const ofSlot = problemKinds.filter(({ subject }) => subject.valueSql === textSql(slot));
  return ofSlot.filter(({ check }) => codes.includes(check.code)).map(({ id }) => id);
}

/** Text -> its number of rows, in the order of the file. */
async function countDoubts(
  transaction: Transaction,
  rows: StagedRows,
  slot: Slot,
  { translator }: FieldLabels,
): Promise<Map<string, number>> {
  const codes = [UNKNOWN.code, AMBIGUOUS.code, ...(translator.lookup.list?.kind === 'fixed' ? [NOT_IN_ENUM] : [])];
  const found = await transaction.query<{ cell: string; count: number }>(
    select({
      columns: { cell: `left(${textSql(slot)}, ${LONGEST_VALUE})`, count: 'count(*)::int' },
      from: `${PROBLEMS.from} JOIN ${STAGED.from} ON ${STAGED.line} = ${PROBLEMS.line}`,
      where: `${PROBLEMS.kind} = ANY (${arrayOf(doubtKindIds(rows, slot, codes), 'int2')})`,
      groupBy: '1',
      orderBy: `min(${PROBLEMS.line})`,
      // One item of a list of several may stand in many different cells.
      limit: translator.lookup.allowsSeveral ? 20 * LONGEST_LIST : LONGEST_LIST,
    }),
  );
  const counts = new Map<string, number>();
  for (const { cell, count } of found.rows) {
    for (const text of translator.doubtsIn(cell)) counts.set(text, (counts.get(text) ?? 0) + count);
  }
  return counts;
}

async function withSuggestions(
  counts: Map<string, number>,
  { translator, nearby }: FieldLabels,
): Promise<UnknownValue[]> {
  const nearest = suggester(nearby);
  const shown = (entries: readonly Entry[]): Choice[] =>
    shownChoices(translator.lookup, entries.slice(0, MOST_CANDIDATES));
  const values: UnknownValue[] = [];
  for (const [value, count] of [...counts].slice(0, LONGEST_LIST)) {
    const found = translator.find(value);
    if (typeof found !== 'string' && found.length > 0) {
      values.push({ value, count, suggestions: shown(found), ambiguous: true });
    } else {
      values.push({ value, count, suggestions: values.length < MOST_SUGGESTED ? shown(nearest(value)) : [] });
      await nextTurn();
    }
  }
  return values;
}

/** Undefined when there are none. */
export async function unknownValuesOf(transaction: Transaction, rows: StagedRows): Promise<Report['unknown_values']> {
  const { labels = [], slotsByName, isStored, target } = rows.plan;
  const byField: [string, UnknownValue[]][] = [];
  for (const [name, ofField] of labels) {
    if (isStored && target.layer.protection.hiddenFields.includes(name)) continue;
    const counts = await countDoubts(transaction, rows, slotsByName.get(name) as Slot, ofField);
    if (counts.size > 0) byField.push([name, await withSuggestions(counts, ofField)]);
  }
  return byField.length > 0 ? Object.fromEntries(byField) : undefined;
}
