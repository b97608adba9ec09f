// When two texts count as the same label.
import { allOf, literal } from '../database/sql.ts';
import type { BaseType, Column } from '../layers/table.ts';

/** What Unicode does not take apart. */
const PLAIN_SPELLINGS: Record<string, string> = { œ: 'oe', æ: 'ae', ß: 'ss', ø: 'o', ł: 'l', '’': "'", '–': '-' };
const CAPITALS = ['Œ', 'Æ', 'ẞ', 'Ø', 'Ł'];
const SPECIAL_LETTER = new RegExp(`[${Object.keys(PLAIN_SPELLINGS).join('')}]`, 'g');
/** Three decimals may be a group of thousands, so they are not taken. */
const PLAIN_NUMBER = /^\+?(-?)0*(\d{1,30})(?:[.,](\d{1,2}|\d{4,30}))?$/;

/** The same for texts that differ only in case, accents and spacing. */
export function folded(text: string): string {
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[\u0300-\u036f]/g, '')
    .replace(SPECIAL_LETTER, (letter) => PLAIN_SPELLINGS[letter] as string)
    .replace(/\s+/g, ' ')
    .trim();
}

/**
 * The visible ASCII of a folded text. A database can work this out whatever its locale, so it finds the rows that
 * may match, and `folded` then decides.
 */
export function rough(text: string): string {
  return folded(text).replace(/[^!-~]/g, '');
}

/** `rough` in SQL. Only a database in UTF-8 can take accents off. */
export function roughSql(textSql: string, isUtf8: boolean): string {
  const text = `(${textSql} COLLATE "C")`;
  const ofAscii = `translate(lower(${text}), E' \\t\\n\\r', '')`;
  if (!isUtf8) return ofAscii;
  // Each match of the regular expression below is costly, so the spaces go first.
  let plain = `normalize(replace(${text}, ' ', ''), NFKD)`;
  for (const letter of [...Object.keys(PLAIN_SPELLINGS), ...CAPITALS]) {
    plain = `replace(${plain}, ${literal(letter)}, ${literal(PLAIN_SPELLINGS[letter.toLowerCase()] as string)})`;
  }
  const ofOthers = `lower(regexp_replace(${plain}, '[^!-~]+', '', 'g'))`;
  return `CASE WHEN octet_length(${text}) = length(${text}) THEN ${ofAscii} ELSE ${ofOthers} END`;
}

/** How many characters at each end of a text `mayBeRoughSql` compares. */
const END_LENGTH = 5;

/** The beginnings and the endings of rough texts, for `mayBeRoughSql`. */
export function endsOf(roughTexts: readonly string[]): [starts: string[], ends: string[]] {
  const starts = new Set(roughTexts.map((text) => text.slice(0, END_LENGTH)));
  const ends = new Set(roughTexts.map((text) => text.slice(-END_LENGTH)));
  return [[...starts], [...ends]];
}

/**
 * A fast path, since taking accents off is slow. Where a text begins or ends in visible ASCII, so does its rough form.
 * That rules out most entries of a long list. `starts` and `ends` are the arrays of `endsOf`.
 */
export function mayBeRoughSql(textSql: string, starts: string, ends: string): string {
  const text = `replace(${textSql} COLLATE "C", ' ', '')`;
  const mayBeAmong = (end: string, among: string): string => `(lower(${end}) = ANY (${among}) OR ${end} ~ '[^!-~]')`;
  return allOf(mayBeAmong(`right(${text}, ${END_LENGTH})`, ends), mayBeAmong(`left(${text}, ${END_LENGTH})`, starts));
}

export function isNumber({ baseType }: BaseType): boolean {
  return /^(int[248]|numeric|float[48])$/.test(baseType);
}

/** One spelling for the texts that a column reads as the same key, such as `7`, `07` and `7.0`. */
export function keySpelling(text: string, column: Column): string {
  const type = column.members ?? column;
  if (type.baseType === 'uuid') {
    const digits = text.toLowerCase().replace(/^(urn:)?uuid:|[{}-]/g, '');
    return /^[\da-f]{32}$/.test(digits) ? digits.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-') : text;
  }
  const number = isNumber(type) && PLAIN_NUMBER.exec(text);
  if (!number) return text;
  const [, sign, whole, decimals = ''] = number;
  return `${sign}${whole}.${decimals}`.replace(/\.?0*$/, '');
}
