import { setting } from '../../common/citing.ts';
import { excerpt } from '../../common/text.ts';
import { phrase } from '../../messages/phrase.ts';
import { unreadable } from '../table.ts';
import { type CellProblem, orMissing, type Reading, UNSETTLED } from './problem.ts';

export type DateOrder = 'dmy' | 'mdy' | 'ymd';

export interface DateConvention {
  declared?: DateOrder;
  /** What the column's cells show, or how they contradict each other. Absent until they have been looked at. */
  shown?: DateOrder | 'none' | CellProblem;
}

const DATE_FORMAT = setting('date_format', ['DD/MM/YYYY', 'MM/DD/YYYY']);
const NOT_A_DATE: CellProblem = { code: 'invalid_date', reason: orMissing(phrase('values.notDate')) };
const NOT_A_TIME: CellProblem = { code: 'invalid_time', reason: orMissing(phrase('values.notTime')) };
const HAS_TIME: CellProblem = { code: 'invalid_date', reason: phrase('values.hasTime') };
// Not converted: spreadsheets count from 1900 or from 1904, and a bare number does not say which.
const DAY_COUNT: CellProblem = { code: 'invalid_date', reason: phrase('values.dayCount') };
const AMBIGUOUS: CellProblem = {
  code: 'ambiguous_date',
  reason: phrase('values.ambiguousDate', { setting: DATE_FORMAT }),
};
const SHORT_YEAR: CellProblem = {
  code: 'ambiguous_date',
  reason: phrase('values.shortYear', { setting: DATE_FORMAT }),
};

const OTHER_ORDER: CellProblem = {
  code: 'invalid_date',
  reason: phrase('values.otherOrder', { setting: DATE_FORMAT }),
};

const NUMERIC_DATE = /^(\d{4}|\d{1,2})([-/.])(\d{1,2})\2(\d{4}|\d{1,2})(?:(?:T|,? +)(.+))?$/;
const COMPACT_DATE = /^\d{8}$/;
const SERIAL_DATE = /^[1-6]\d{4}([.,]\d+)?$/;
const WORDED_DATE = /^(?:(\d{1,2})(?:er|\.)?[ -](\p{L}{3,9})\.?|(\p{L}{3,9})\.? (\d{1,2}),?)[ -](\d{4})(?:,? +(.+))?$/u;
const TIME =
  /^(\d{1,2})[:h](\d{2})(?::(\d{2})(?:[.,](\d{1,9}))?)? ?([ap]m)? ?(z|utc|[+-](?:0\d|1[0-4])(?::?[0-5]\d)?)?$/i;
const MONTHS = [
  'january janvier januar',
  'february février fevrier februar',
  'march mars märz mrz',
  'april avril',
  'may mai',
  'june juin juni',
  'july juillet juli',
  'august août aout',
  'september septembre',
  'october octobre oktober',
  'november novembre',
  'december décembre decembre dezember',
].map((names) => names.split(' '));

export function dateOrderOf(format: string): DateOrder {
  const order = [...new Set(format.toLowerCase().match(/[dmy]/g))].join('');
  if (order === 'dmy' || order === 'mdy' || order === 'ymd') return order;
  throw unreadable(phrase('files.badDateFormat', { text: excerpt(format), setting: DATE_FORMAT }));
}

/** As in POSIX, 69 to 99 lie in the twentieth century. */
function fullYear(text: string): number {
  const year = Number(text);
  if (text.length > 2) return year;
  return year + (year < 69 ? 2000 : 1900);
}

function twoDigits(number: number): string {
  return number < 10 ? `0${number}` : String(number);
}

function isoDate(yearText: string, month: number, day: number): string | undefined {
  const year = fullYear(yearText);
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const days = [31, isLeap ? 29 : 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month - 1] ?? 0;
  if (year < 1 || day < 1 || day > days || ![2, 4].includes(yearText.length)) return undefined;
  return `${String(year).padStart(4, '0')}-${twoDigits(month)}-${twoDigits(day)}`;
}

function inOrder([one = '', two = '', three = '']: (string | undefined)[], order: DateOrder): string | undefined {
  if (order === 'ymd') return isoDate(one, Number(two), Number(three));
  return order === 'dmy' ? isoDate(three, Number(two), Number(one)) : isoDate(three, Number(one), Number(two));
}

/** The order that a cell proves its column to use. */
export function dateEvidence(cell: string): DateOrder | undefined {
  const [, one, , two, three] = NUMERIC_DATE.exec(cell) ?? [];
  if (three?.length !== 4) return undefined;
  const fitting = (['dmy', 'mdy'] as const).filter((order) => inOrder([one, two, three], order));
  return fitting.length === 1 ? fitting[0] : undefined;
}

export function mixedOrders(lines: Map<DateOrder, number>): CellProblem {
  const where = { dayFirst: lines.get('dmy') ?? 0, monthFirst: lines.get('mdy') ?? 0 };
  return { code: AMBIGUOUS.code, reason: phrase('values.mixedOrders', { ...where, setting: DATE_FORMAT }) };
}

function numericDate(parts: (string | undefined)[], { declared, shown }: DateConvention): Reading {
  if (parts[0]?.length === 4) return inOrder(parts, 'ymd') ?? NOT_A_DATE;
  if (declared)
    return inOrder(parts, declared) ?? (inOrder(parts, 'dmy') || inOrder(parts, 'mdy') ? OTHER_ORDER : NOT_A_DATE);
  if (parts[2]?.length !== 4) return SHORT_YEAR;
  const dayFirst = inOrder(parts, 'dmy');
  const monthFirst = inOrder(parts, 'mdy');
  if (dayFirst === monthFirst) return dayFirst ?? NOT_A_DATE;
  if (shown === undefined) return UNSETTLED;
  // Even a date that can be read only one way is in doubt there, since it may be a slip.
  if (typeof shown === 'object') return shown;
  if (!dayFirst || !monthFirst) return dayFirst ?? (monthFirst as string);
  if (shown === 'dmy' || shown === 'mdy') return shown === 'dmy' ? dayFirst : monthFirst;
  return AMBIGUOUS;
}

/** Eight digits, such as `20240430`. */
function compactDate(cell: string, { declared = 'ymd' }: DateConvention): Reading {
  if (declared !== 'ymd') return inOrder([cell.slice(0, 2), cell.slice(2, 4), cell.slice(4)], declared) ?? NOT_A_DATE;
  if (!/^(19|20)/.test(cell)) return NOT_A_DATE;
  return inOrder([cell.slice(0, 4), cell.slice(4, 6), cell.slice(6)], 'ymd') ?? NOT_A_DATE;
}

/** The word may be the start of a month's name, as long as it fits only one. */
function wordedDate(year: string, word: string, day: string): Reading {
  const fitting = MONTHS.filter((names) => names.some((name) => name.startsWith(word.toLowerCase())));
  if (fitting.length !== 1) return NOT_A_DATE;
  return isoDate(year, MONTHS.indexOf(fitting[0] as string[]) + 1, Number(day)) ?? NOT_A_DATE;
}

function splitMoment(cell: string, convention: DateConvention): [date: Reading, time?: string] {
  const numeric = NUMERIC_DATE.exec(cell);
  if (numeric) return [numericDate([numeric[1], numeric[3], numeric[4]], convention), numeric[5]];
  if (SERIAL_DATE.test(cell)) return [DAY_COUNT];
  if (COMPACT_DATE.test(cell)) return [compactDate(cell, convention)];
  const worded = WORDED_DATE.exec(cell);
  if (!worded) return [NOT_A_DATE];
  const [, dayBefore, monthAfter, monthBefore = '', dayAfter = '', year = '', time] = worded;
  return [wordedDate(year, monthAfter ?? monthBefore, dayBefore ?? dayAfter), time];
}

/** With its offset, if it states one. */
export function readTime(cell: string): Reading {
  const [, hourText, minutes, seconds = '00', fraction, half, zone] = TIME.exec(cell) ?? [];
  let hours = Number(hourText);
  if (half) {
    if (hours < 1 || hours > 12) return NOT_A_TIME;
    hours = (hours % 12) + (/p/i.test(half) ? 12 : 0);
  }
  if (!(hours < 24 && Number(minutes) < 60 && Number(seconds) < 60)) return NOT_A_TIME;
  const offset = zone?.replace(/^(z|utc)$/i, '+00:00') ?? '';
  return `${twoDigits(hours)}:${minutes}:${seconds}${fraction ? `.${fraction}` : ''}${offset}`;
}

export function readDate(cell: string, convention: DateConvention): Reading {
  const [date, timeText] = splitMoment(cell, convention);
  if (typeof date !== 'string' || timeText === undefined) return date;
  const time = readTime(timeText);
  if (typeof time !== 'string') return NOT_A_DATE;
  return /^00:00:00(\.0+)?($|[+-])/.test(time) ? date : HAS_TIME;
}

export function readTimestamp(cell: string, convention: DateConvention): Reading {
  const [date, timeText = '00:00'] = splitMoment(cell, convention);
  if (typeof date !== 'string') return date;
  const time = readTime(timeText);
  return typeof time === 'string' ? `${date} ${time}` : time;
}
