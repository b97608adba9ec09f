// Dates, times and intervals as QGIS reads and writes them. A text that is none gives NULL, never an error.

import { escapeForPattern } from '../common/text.ts';
import { list, literal } from '../database/sql.ts';
import { phrase } from '../messages/phrase.ts';
import type { Compilation } from './compilation.ts';
import { NotCompiled } from './not-compiled.ts';

/** QGIS's month is always 30 days long, and its year 365.25. */
export const SECONDS_IN = {
  year: 31_557_600,
  month: 2_592_000,
  week: 604_800,
  day: 86_400,
  hour: 3600,
  minute: 60,
  second: 1,
} as const;

export function secondsOfInterval(text: string): number | undefined {
  const part = /([-+]?\d+(?:\.\d+)?)\s+(year|month|week|day|hour|minute|second)s?\s*/gi;
  if (text.trim() === '' || text.replace(part, '').trim() !== '') return undefined;
  let seconds = 0;
  for (const [, amount, unit = ''] of text.matchAll(part)) {
    seconds += Number(amount) * SECONDS_IN[unit.toLowerCase() as keyof typeof SECONDS_IN];
  }
  return seconds === 0 ? undefined : seconds;
}

/** Of three `int`s. */
export function dateOfParts(year: string, month: string, day: string): string {
  const inRange = (part: string, highest: number): string =>
    `CASE WHEN ${part} BETWEEN 1 AND ${highest} THEN ${part} END`;
  const date = `make_date(${inRange(year, 9999)}, ${inRange(month, 12)}, 1) + (${inRange(day, 31)} - 1)`;
  return `(CASE WHEN extract(day FROM ${date}) = ${day} THEN ${date} END)`;
}

/** Of two `int`s and a `float8`. */
export function timeOfParts(hour: string, minute: string, second: string): string {
  const below = (part: string, limit: number): string =>
    `CASE WHEN ${part} >= 0 AND ${part} < ${limit} THEN ${part} END`;
  return `make_time(${list([below(hour, 24), below(minute, 60), below(second, 60)])})`;
}

/** `body` gets the SQL of each group that `pattern` finds in the text, by its number. */
function fromGroups(
  text: string,
  pattern: string,
  compilation: Compilation,
  body: (group: (number: number) => string) => string,
): string {
  const alias = compilation.newAlias();
  const result = body((number) => `${alias}.parts[${number}]`);
  return `(SELECT ${result} FROM regexp_match(${text}, ${literal(pattern)}) ${alias}(parts) WHERE ${alias}.parts IS NOT NULL)`;
}

const ISO_DATE = '([0-9]{4})[[:punct:]]([0-9]{2})[[:punct:]]([0-9]{2})';
const ISO_TIME = '([0-9]{2}):([0-9]{2})(?::([0-9]{2}(?:\\.[0-9]{1,3})?)[0-9]*)?';

function dateOfGroups(year: string, month: string, day: string): string {
  return dateOfParts(`${year}::int`, `${month}::int`, `${day}::int`);
}

function timeOfGroups(hour: string, minute: string, second: string): string {
  return timeOfParts(`coalesce(${hour}::int, 0)`, `coalesce(${minute}::int, 0)`, `coalesce(${second}::float8, 0)`);
}

export function isoDate(text: string, compilation: Compilation): string {
  return fromGroups(text, `^${ISO_DATE}(?![0-9])`, compilation, (group) => dateOfGroups(group(1), group(2), group(3)));
}

export function isoTime(text: string, compilation: Compilation): string {
  return fromGroups(text, `^${ISO_TIME}$`, compilation, (group) => timeOfGroups(group(1), group(2), group(3)));
}

export function isoDatetime(text: string, compilation: Compilation): string {
  const pattern = `^${ISO_DATE}(?:[T ]${ISO_TIME}(Z|[-+](?:0[0-9]|1[0-4])(?::?[0-5][0-9])?)?)?$`;
  const datetime = fromGroups(text, pattern, compilation, (group) => {
    const local = `${dateOfGroups(group(1), group(2), group(3))} + ${timeOfGroups(group(4), group(5), group(6))}`;
    return `(to_char(${local}, 'YYYY-MM-DD HH24:MI:SS.MS') || coalesce(${group(7)}, ''))::timestamptz`;
  });
  // QGIS puts a time without a date on the first day of the year 1.
  return `coalesce(${datetime}, (date '0001-01-01' + ${isoTime(text, compilation)})::timestamptz)`;
}

/** Qt's codes, each with PostgreSQL's and with what it matches. Names of months and days depend on the computer. */
const FORMAT_CODES: Record<string, { written: string; read?: string }> = {
  yyyy: { written: 'YYYY', read: '[0-9]{4}' },
  yy: { written: 'YY' },
  MM: { written: 'MM', read: '[0-9]{2}' },
  M: { written: 'FMMM', read: '[0-9]{1,2}' },
  dd: { written: 'DD', read: '[0-9]{2}' },
  d: { written: 'FMDD', read: '[0-9]{1,2}' },
  HH: { written: 'HH24', read: '[0-9]{2}' },
  H: { written: 'FMHH24', read: '[0-9]{1,2}' },
  hh: { written: 'HH24', read: '[0-9]{2}' },
  h: { written: 'FMHH24', read: '[0-9]{1,2}' },
  mm: { written: 'MI', read: '[0-9]{2}' },
  m: { written: 'FMMI', read: '[0-9]{1,2}' },
  ss: { written: 'SS', read: '[0-9]{2}' },
  s: { written: 'FMSS', read: '[0-9]{1,2}' },
  zzz: { written: 'MS' },
};

type FormatPart = { code: string; written: string; read?: string } | { text: string };

function unsupportedFormat(code: string): NotCompiled {
  return new NotCompiled(phrase('expressions.unsupportedDateFormat', { code }));
}

function partsOfFormat(format: string): FormatPart[] {
  return [...format.matchAll(/'([^']+)'(?!')|([yMdHhmszaAt'])\2*|./gsu)].map(([part, quoted, letter]) => {
    if (!letter) return { text: quoted ?? part };
    const known = FORMAT_CODES[part];
    if (!known) throw unsupportedFormat(part);
    return { code: part, ...known };
  });
}

export function formatted(datetime: string, format: string): string {
  const template = partsOfFormat(format).map((part) =>
    'text' in part ? `"${part.text.replace(/["\\]/g, '\\$&')}"` : `${part.written}""`,
  );
  return `to_char(${datetime}, ${literal(template.join(''))})`;
}

/** The `timestamp` that a text in this format stands for. Parts that the format lacks are those of 1900-01-01 00:00. */
export function readWithFormat(text: string, format: string, compilation: Compilation): string {
  const letters: string[] = [];
  const pattern = partsOfFormat(format).map((part) => {
    if ('text' in part) return escapeForPattern(part.text);
    if (!part.read) throw unsupportedFormat(part.code);
    letters.push(part.code.charAt(0).replace('H', 'h'));
    return `(${part.read})`;
  });
  return fromGroups(text, `^${pattern.join('')}$`, compilation, (group) => {
    const part = (letter: string, absent: number): string =>
      letters.includes(letter) ? group(letters.indexOf(letter) + 1) : String(absent);
    const date = dateOfGroups(part('y', 1900), part('M', 1), part('d', 1));
    return `${date} + ${timeOfGroups(part('h', 0), part('m', 0), part('s', 0))}`;
  });
}
