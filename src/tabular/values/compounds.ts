// Cells that hold several values: arrays and ranges.

import { phrase } from '../../messages/phrase.ts';
import { isJsonNumber, jsonText, parseKeepingDigits } from './exact-json.ts';
import type { CellProblem } from './problem.ts';

export interface Member {
  text: string;
  /** JSON holds it as a number, so its decimal sign is a point. */
  isNumeric?: boolean;
}

export interface Compound {
  /** Without the nulls and the open ends. */
  members: Member[];
  /** The literal for PostgreSQL, with these texts in the place of the members. */
  write(texts: readonly string[]): string;
}

export interface CompoundSyntax {
  parse(cell: string): Compound | undefined;
  problem: CellProblem;
}

type Item = Member | null | Item[];

/** As in PostgreSQL. */
const MOST_DIMENSIONS = 6;
const ARRAY_TOKEN = /\s*(?:([{},])|"([^"\\]*(?:\\.[^"\\]*)*)"|([^{},"\\]+))/gsy;
const COUNTED_LIST = /^\((\d+):(.*)\)$/s;
const RANGE = /^([[(])\s*(?:"([^"]*)"|([^",;]*))\s*[,;]\s*(?:"([^"]*)"|([^",;]*))\s*([\])])$/;
const LONGEST_RANGE = 500;

/** As PostgreSQL reads it within an array or a range. */
export function quotedMember(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&')}"`;
}

/** `{a,"b c",NULL}` */
function postgresItems(cell: string): Item[] | undefined {
  const outermost: Item[] = [];
  const open: Item[][] = [outermost];
  let previous = ',';
  let length = 0;
  for (const [token, sign, quoted, bare = ''] of cell.matchAll(ARRAY_TOKEN)) {
    const list = open.at(-1) as Item[];
    const startsItem = sign !== ',' && sign !== '}';
    const expectsItem = previous === ',' || (previous === '{' && sign !== '}');
    const isFinished = list === outermost && length > 0;
    if (startsItem !== expectsItem || isFinished || open.length > MOST_DIMENSIONS + 1) return undefined;
    if (sign === '{') {
      const inner: Item[] = [];
      list.push(inner);
      open.push(inner);
    } else if (sign === '}') open.pop();
    else if (quoted !== undefined) list.push({ text: quoted.replace(/\\(.)/gs, '$1') });
    else if (!sign) list.push(/^null$/i.test(bare.trim()) ? null : { text: bare.trim() });
    previous = sign ?? 'member';
    length += token.length;
  }
  return length === cell.length && open.length === 1 ? (outermost[0] as Item[]) : undefined;
}

/** `["a", 1, null]` */
function jsonItems(cell: string): Item[] | undefined {
  const itemOf = (value: unknown): Item => {
    if (Array.isArray(value)) return value.map(itemOf);
    return value === null ? null : { text: jsonText(value), isNumeric: isJsonNumber(value) };
  };
  try {
    return itemOf(parseKeepingDigits(cell)) as Item[];
  } catch {
    return undefined;
  }
}

function itemsOf(cell: string): Item[] | undefined {
  if (cell[0] === '{') return postgresItems(cell);
  if (cell[0] === '[') return jsonItems(cell);
  // QGIS writes `(2:a,b)` into formats that have no lists.
  const [, count, listed] = COUNTED_LIST.exec(cell) ?? [];
  if (listed !== undefined) {
    const texts = listed === '' ? [] : listed.split(',');
    return texts.length === Number(count) ? texts.map((text) => ({ text })) : undefined;
  }
  // `a, b` may be one item or two.
  return /[,;|\n]/.test(cell) ? undefined : [{ text: cell }];
}

/** The length of each dimension, unless the lists differ in them. */
function dimensionsOf(item: Item, depth = 0): string | undefined {
  if (!Array.isArray(item)) return '';
  if (depth >= MOST_DIMENSIONS || (depth > 0 && item.length === 0)) return undefined;
  const inner = new Set(item.map((member) => dimensionsOf(member, depth + 1)));
  return inner.size > 1 || inner.has(undefined) ? undefined : `[${item.length}]${[...inner].join('')}`;
}

function membersOf(item: Item): Member[] {
  if (item === null) return [];
  return Array.isArray(item) ? item.flatMap(membersOf) : [item];
}

function parseArray(cell: string): Compound | undefined {
  const items = itemsOf(cell);
  if (!items || dimensionsOf(items) === undefined) return undefined;
  const members = membersOf(items);
  if (members.some(({ text }) => /\0|\p{Surrogate}/u.test(text))) return undefined;
  return {
    members,
    write(texts) {
      let next = 0;
      const written = (item: Item): string => {
        if (item === null) return 'NULL';
        return Array.isArray(item) ? `{${item.map(written).join(',')}}` : quotedMember(texts[next++] as string);
      };
      return written(items);
    },
  };
}

function parseRange(cell: string): Compound | undefined {
  if (/^empty$/i.test(cell)) return { members: [], write: () => 'empty' };
  const found = cell.length <= LONGEST_RANGE && RANGE.exec(cell);
  if (!found) return undefined;
  const [, opening, quotedLower, bareLower, quotedUpper, bareUpper, closing] = found;
  const bounds = [quotedLower ?? bareLower, quotedUpper ?? bareUpper].map((text) => text?.trim() ?? '');
  const isValue = (bound: string): boolean => !/^(-?infinity)?$/i.test(bound);
  return {
    members: bounds.filter(isValue).map((text) => ({ text })),
    write(texts) {
      let next = 0;
      const written = bounds.map((bound) => (isValue(bound) ? quotedMember(texts[next++] as string) : bound));
      return `${opening}${written.join(',')}${closing}`;
    },
  };
}

/** As PostgreSQL, JSON and QGIS write them. A lone value is a list of one. */
export const ARRAY_SYNTAX: CompoundSyntax = {
  parse: parseArray,
  problem: { code: 'invalid_array', reason: phrase('values.notList', { example: ['{a,b}', '["a", "b"]'] }) },
};

/** The order of the bounds is for the database to check. */
export const RANGE_SYNTAX: CompoundSyntax = {
  parse: parseRange,
  problem: { code: 'invalid_range', reason: phrase('values.notRange') },
};
