// A field's list for people: to choose from, and to show stored keys by. Call these outside a transaction, since the
// list may lie in any database, and the embedded one has a single session.
import type { WorkOptions } from '../database/database.ts';
import { columnOf, select } from '../database/sql.ts';
import { FEATURE, type LayerData, type RowLimit, rowsOf } from '../layers/layer-data.ts';
import type { Column } from '../layers/table.ts';
import { finderFor, shortListOf } from './finder.ts';
import { folded, keySpelling } from './folding.ts';
import { type Choice, type Entry, type Lookup, labelOf, shownChoices, type TableList } from './lookup.ts';
import { itemsOf } from './several.ts';
import { exactEntries, searchEntries } from './table-entries.ts';
import { Translator, textsIn } from './translator.ts';

export interface ChoiceQuery extends WorkOptions {
  /** Only the entries that hold this text, whatever the case and accents. */
  search?: string;
  limit: number;
}

export interface Choices {
  choices: Choice[];
  /** False when the limit has cut the list. */
  isComplete: boolean;
}

async function entriesFor({ list }: Lookup, { search = '', limit, ...options }: ChoiceQuery): Promise<Entry[]> {
  if (list?.kind === 'table') return searchEntries(list, search.trim(), limit + 1, options);
  const wanted = folded(search);
  const holdsIt = ({ key, labels }: Entry): boolean =>
    [key, ...labels].some((text) => folded(text ?? '').includes(wanted));
  return (list?.entries ?? []).filter(holdsIt);
}

/** What the user may choose from. A filter that depends on the row is not applied. */
export async function choicesOf(lookup: Lookup, query: ChoiceQuery): Promise<Choices> {
  const entries = await entriesFor(lookup, query);
  const distinct = new Map(shownChoices(lookup, entries).map((choice) => [choice.key, choice]));
  return { choices: [...distinct.values()].slice(0, query.limit), isComplete: entries.length <= query.limit };
}

/** The distinct values of a column, as `::text` gives them. */
export async function storedValues(
  data: LayerData,
  column: Column,
  limit: RowLimit | undefined,
  { signal, timeoutMs }: WorkOptions = {},
): Promise<string[]> {
  const value = columnOf(FEATURE, column);
  const from = `${rowsOf(data, limit)} AS ${FEATURE}`;
  const query = select({ columns: [`DISTINCT ${value}::text AS value`], from, where: `${value} IS NOT NULL` });
  const { rows } = await data.database.query<{ value: string }>(query, [], { signal, timeoutMs });
  return rows.map((row) => row.value);
}

/** Stored value -> its labels, for reading. A value is left out when a key of it is not on the user's list. */
export async function shownLabelsOf(
  lookup: Lookup,
  stored: readonly string[],
  options: WorkOptions = {},
): Promise<Map<string, string[]>> {
  const spelling = (key: string): string => keySpelling(key.trim(), lookup.column);
  const keysIn = (value: string): string[] => (lookup.allowsSeveral ? itemsOf(value) : [value]).map(spelling);
  const entries =
    (await shortListOf(lookup, options)) ??
    (await exactEntries(lookup.list as TableList, [...new Set(stored.flatMap(keysIn))], options));
  const labelByKey = new Map(entries.map((entry) => [spelling(entry.key), labelOf(entry).trim()]));
  const labels = new Map<string, string[]>();
  for (const value of stored) {
    const found = keysIn(value).map((key) => labelByKey.get(key));
    if (found.length > 0 && found.every(Boolean)) labels.set(value, found as string[]);
  }
  return labels;
}

function isSameValue({ column, allowsSeveral }: Lookup, stored: string, read: string): boolean {
  const isList = allowsSeveral && (!!column.members || column.baseType.startsWith('json'));
  const spelt = (value: string): string =>
    JSON.stringify((isList ? itemsOf(value) : [value]).map((key) => keySpelling(key, column)));
  return spelt(stored) === spelt(read);
}

/**
 * Stored value -> the cell to write for it in a file. A value is left out when its label would not be imported as
 * that same value, as when two entries share a label: write such a value as it is.
 */
export async function labelsOf(
  lookup: Lookup,
  stored: readonly string[],
  options: WorkOptions = {},
): Promise<Map<string, string>> {
  const shown = await shownLabelsOf(lookup, stored, options);
  const cells = [...shown].map(([value, labels]) => ({ value, cell: labels.join('; ') }));
  const texts = cells.flatMap(({ cell }) => textsIn(cell, lookup));
  const translator = new Translator(lookup, await finderFor(lookup, texts, options));
  const safe = cells.filter(({ value, cell }) => {
    const read = translator.translate(cell);
    return cell !== 'NULL' && read !== '' && typeof read === 'string' && isSameValue(lookup, value, read);
  });
  return new Map(safe.map(({ value, cell }) => [value, cell]));
}
