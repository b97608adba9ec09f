// The queries on a lookup table. Each reads the table once, however many texts it is asked about.
import { batchesOf } from '../database/cursor.ts';
import type { SqlValue, Transaction, WorkOptions } from '../database/database.ts';
import { type Repertoire, repertoireOf } from '../database/repertoire.ts';
import { anyOf, arrayOf, columnOf, list, type Select, select } from '../database/sql.ts';
import { sqlFile } from '../database/sql-file.ts';
import { endsOf, folded, isNumber, mayBeRoughSql, rough, roughSql } from './folding.ts';
import { CHOICE, type Entry, type TableList } from './lookup.ts';

const ROWS_PER_BATCH = 10_000;
const MOST_AT_ONCE = 50_000;

export function keySql({ key }: TableList): string {
  return `${columnOf(CHOICE, key)}::text`;
}

function entriesSql(table: TableList, { where, ...clauses }: Select = {}): string {
  return select({
    ...clauses,
    columns: { key: keySql(table), labels: arrayOf(table.labelsSql, 'text') },
    from: `${table.rowsSql} AS ${CHOICE}`,
    where: [`${columnOf(CHOICE, table.key)} IS NOT NULL`, ...[where].flat()],
  });
}

/** The texts by which a user may search: hidden keys are not among them. */
function shownTextsSql(table: TableList): string[] {
  return table.hidesKeys ? [...table.labelsSql] : [...table.labelsSql, keySql(table)];
}

function isStorable(text: string, { storable }: Repertoire): boolean {
  return !text.includes('\0') && (!storable || storable(text) === text);
}

export function reading<T>(
  { database }: TableList,
  { signal, timeoutMs }: WorkOptions,
  work: (transaction: Transaction, repertoire: Repertoire) => Promise<T>,
): Promise<T> {
  return database.transaction({ signal, timeoutMs, readOnly: true }, async (transaction) => {
    await transaction.script("SET LOCAL jit = off; SET LOCAL work_mem = '64MB'; SET LOCAL DateStyle = 'ISO'");
    return work(transaction, await repertoireOf(transaction));
  });
}

async function kept(
  transaction: Transaction,
  query: string,
  values: SqlValue[],
  keep: (entry: Entry) => boolean,
): Promise<Entry[]> {
  // The database scans a table on several cores, but never for a cursor.
  const atOnce = select({ columns: ['*'], from: `(${query}) AS entry`, limit: MOST_AT_ONCE });
  const { rows } = await transaction.query<Entry>(atOnce, values);
  if (rows.length < MOST_AT_ONCE) return rows.filter(keep);
  const batches: Entry[][] = [];
  for await (const batch of batchesOf<Entry>(transaction, query, values, ROWS_PER_BATCH)) {
    batches.push(batch.filter(keep));
  }
  return batches.flat();
}

/** In no order. */
export function firstEntries(table: TableList, limit: number, options: WorkOptions): Promise<Entry[]> {
  return reading(table, options, (transaction) => kept(transaction, entriesSql(table, { limit }), [], () => true));
}

/** The entries whose key or label is one of the texts, letter for letter. */
export function exactEntries(table: TableList, texts: readonly string[], options: WorkOptions): Promise<Entry[]> {
  const isAsked = (text: string): string => `(btrim(${text}) COLLATE "C") = ANY ($1::text[])`;
  const query = entriesSql(table, { where: anyOf(...[keySql(table), ...table.labelsSql].map(isAsked)) });
  return reading(table, options, (transaction, repertoire) =>
    kept(transaction, query, [texts.filter((text) => isStorable(text, repertoire))], () => true),
  );
}

/** The entries whose key or label is one of the texts, whatever the case and accents. */
export function foldedEntries(table: TableList, texts: readonly string[], options: WorkOptions): Promise<Entry[]> {
  const wanted = new Set(texts.map(folded));
  const isWanted = ({ key, labels }: Entry): boolean =>
    [key, ...labels].some((text) => text && wanted.has(folded(text)));
  return reading(table, options, async (transaction, { encoding }) => {
    if (encoding !== 'UTF8') return kept(transaction, entriesSql(table), [], isWanted);
    const mayMatch = (text: string): string =>
      `CASE WHEN ${mayBeRoughSql(text, '$2::text[]', '$3::text[]')} THEN ${roughSql(text, true)} = ANY ($1::text[]) END`;
    // A number has only one spelling, which `exactEntries` finds.
    const textsSql = isNumber(table.key) ? table.labelsSql : [keySql(table), ...table.labelsSql];
    if (textsSql.length === 0) return [];
    const query = entriesSql(table, { where: anyOf(...textsSql.map(mayMatch)) });
    const roughTexts = [...new Set(texts.map(rough))];
    return kept(transaction, query, [roughTexts, ...endsOf(roughTexts)], isWanted);
  });
}

/** A few entries for each text: those whose labels begin or end most like it. */
export async function nearbyEntries(
  table: TableList,
  texts: readonly string[],
  options: WorkOptions,
): Promise<Entry[]> {
  if (table.labelsSql.length === 0 || texts.length === 0) return [];
  const wanted = texts.map(rough);
  const values = [wanted, wanted.map((text) => text.slice(0, 2)), wanted.map((text) => text.slice(-3))];
  return reading(table, options, (transaction, { encoding }) => {
    const parts = { entries: entriesSql(table), rough: roughSql('label', encoding === 'UTF8') };
    return kept(transaction, sqlFile('lookups/nearby-entries', parts), values, () => true);
  });
}

/** The entries that hold the text, the best first. */
export function searchEntries(table: TableList, search: string, limit: number, options: WorkOptions): Promise<Entry[]> {
  const texts = shownTextsSql(table);
  const [label] = texts;
  return reading(table, options, async (transaction, repertoire) => {
    if (!label || !isStorable(search, repertoire)) return [];
    if (!search) return kept(transaction, entriesSql(table, { orderBy: label, limit }), [], () => true);
    const isLatin = repertoire.encoding === 'UTF8' && /^[ -~]*$/.test(folded(search));
    const placeIn = (text: string): string =>
      isLatin ? `strpos(${roughSql(text, true)}, $1)` : `strpos(lower(${text}), lower($1))`;
    const query = entriesSql(table, {
      where: anyOf(...texts.map((text) => `${placeIn(text)} > 0`)),
      orderBy: list([`${placeIn(label)} <> 1`, `length(${label})`, label]),
      limit,
    });
    return kept(transaction, query, [isLatin ? rough(search) : search], () => true);
  });
}
