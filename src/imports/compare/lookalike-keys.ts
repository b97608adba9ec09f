// Keys that look the same but are not: another normal form of an accent, a no-break space, a character without width.
import type { Transaction } from '../../database/database.ts';
import { allOf, anyOf, exists, list, select } from '../../database/sql.ts';
import type { Column } from '../../layers/table.ts';
import { phrase } from '../../messages/phrase.ts';
import { builtIn } from '../check/checks.ts';
import { flagRows } from '../check/problems.ts';
import { isText } from '../plan/cell-types.ts';
import { comparableValueSql, type StagedRows } from '../stage/staged-rows.ts';
import { STAGED, STORED } from '../work-tables.ts';
import { hasDeclaredKey, keySubject, storedValueSql } from './keys.ts';

const ODD_SPACES = String.raw`'[\u00a0\u2000-\u200a\u202f\u205f\u3000]'`;
const WITHOUT_WIDTH = String.raw`'[\u00ad\u200b-\u200f\u2060\ufeff]'`;

/** A table is not read through for a much smaller file, unless the file's keys have accents or spaces. */
const MOST_STORED_FOR_EACH_ROW = 20;
const SMALL_TABLE = 100_000;

const isAsciiSql = (text: string): string => `octet_length(${text}) = length(${text})`;

function plainFormSql(text: string): string {
  const visible = `regexp_replace(regexp_replace(${text}, E${WITHOUT_WIDTH}, '', 'g'), E${ODD_SPACES}, ' ', 'g')`;
  return `CASE WHEN ${isAsciiSql(text)} THEN ${text} ELSE btrim(normalize(${visible})) END`;
}

/** One side's key in SQL. */
interface Key {
  parts: string[];
  plainParts: string[];
  texts: string[];
  /** The key is not in its plain form. */
  isOdd: string;
}

function keyOf(columns: readonly Column[], sqlOf: (column: Column) => string): Key {
  const asText = (column: Column): string => `(${sqlOf(column)}::text COLLATE "default")`;
  const texts = columns.filter(isText).map(asText);
  return {
    parts: columns.map(sqlOf),
    plainParts: columns.map((column) => (isText(column) ? plainFormSql(asText(column)) : sqlOf(column))),
    texts,
    isOdd: anyOf(...texts.map((text) => `${plainFormSql(text)} <> ${text}`)),
  };
}

const areEqualSql = (ones: string[], others: string[]): string =>
  allOf(...ones.map((one, at) => `${one} = ${others[at]}`));

/** A key of ASCII is in its plain form, so the staged rows need not be read through for it. */
function isKeyAscii({ plan, asCopied }: StagedRows): boolean {
  return plan.settings.matchColumns.filter(isText).every((column) => {
    const slot = plan.slotsByName.get(column.name);
    return !!slot && column !== plan.settings.parent && !!asCopied?.asciiSlots.has(slot.id);
  });
}

/** Which sides have a key that is not in its plain form. Nearly always, neither has. */
async function oddSides(transaction: Transaction, rows: StagedRows, staged: Key, stored: Key) {
  const { table } = rows.plan.target;
  const mayHaveOddTwin = anyOf(...staged.texts.map((text) => `NOT ${isAsciiSql(text)} OR strpos(${text}, ' ') > 0`));
  const mostStored = Math.max(SMALL_TABLE, rows.count * MOST_STORED_FOR_EACH_ROW);
  const isWorthReading = anyOf(
    `(SELECT reltuples FROM pg_class WHERE oid = ${table.oid ?? 0}) <= ${mostStored}`,
    exists({ from: STAGED.from, where: mayHaveOddTwin }),
  );
  const hasOddStored = exists({ from: `${table.sql} AS ${STORED}`, where: stored.isOdd });
  const query = select({
    columns: {
      inFile: isKeyAscii(rows) ? 'false' : exists({ from: STAGED.from, where: staged.isOdd }),
      inTable: `CASE WHEN ${isWorthReading} THEN ${hasOddStored} ELSE false END`,
    },
  });
  const found = await transaction.query<{ inFile: boolean; inTable: boolean }>(query);
  return found.rows[0] as { inFile: boolean; inTable: boolean };
}

/** The lines whose key has a lookalike in the file. */
function twinsInFileSql({ plainParts, texts }: Key): string {
  const spelling = `ROW(${list(texts)})::text COLLATE "C"`;
  const alike = `(PARTITION BY ${list(plainParts)})`;
  const compared = select({
    columns: { line: STAGED.line, differs: `min(${spelling}) OVER ${alike} <> max(${spelling}) OVER ${alike}` },
    from: STAGED.from,
  });
  return select({ columns: ['line'], from: `(${compared}) AS compared`, where: 'differs' });
}

/** Such a row would be stored as a new one, beside the row that it was meant to be. */
export async function flagLookalikeKeys(transaction: Transaction, rows: StagedRows): Promise<StagedRows> {
  const { settings, target } = rows.plan;
  const { matchColumns } = settings;
  // Only UTF-8 has normal forms.
  if (!hasDeclaredKey(settings) || !matchColumns.some(isText) || rows.plan.repertoire.encoding !== 'UTF8') return rows;
  const staged = keyOf(matchColumns, (column) => comparableValueSql(rows, column));
  const stored = keyOf(matchColumns, storedValueSql);
  const odd = await oddSides(transaction, rows, staged, stored);
  if (!odd.inFile && !odd.inTable) return rows;

  const isStored = (...where: string[]): string => exists({ from: `${target.table.sql} AS ${STORED}`, where });
  const linesWhere = (...where: string[]): string =>
    select({
      columns: { line: STAGED.line },
      from: STAGED.from,
      where: [...where, `NOT ${isStored(areEqualSql(stored.parts, staged.parts))}`],
    });
  const queries = [
    odd.inFile && linesWhere(staged.isOdd, isStored(areEqualSql(stored.parts, staged.plainParts))),
    odd.inFile && linesWhere(staged.isOdd, `${STAGED.line} IN (${twinsInFileSql(staged)})`),
    odd.inTable && linesWhere(isStored(stored.isOdd, areEqualSql(stored.plainParts, staged.plainParts))),
  ];
  const kind = {
    check: builtIn('constraint', 'lookalike_key', phrase('checks.lookalikeKey')),
    subject: keySubject(rows.plan),
  };
  return flagRows(transaction, rows, { kind, query: queries.filter(Boolean).join(' UNION ') });
}
