import { excerpt } from '../../common/text.ts';
import { unreadable } from '../table.ts';
import { type CellProblem, type Reading, UNSETTLED } from './problem.ts';

export type DateOrder = 'dmy' | 'mdy' | 'ymd';

export interface DateConvention {
  declared?: DateOrder;
  /** What the column's cells show, or how they contradict each other. Absent until they have been looked at. */
  shown?: DateOrder | 'none' | CellProblem;
}

const NOT_A_DATE: CellProblem = { code: 'invalid_date', reason: 'is not a date, such as 2024-04-30' };
const NOT_A_TIME: CellProblem = { code: 'invalid_time', reason: 'is not a time, such as 08:30:00' };
const HAS_TIME: CellProblem = { code: 'invalid_date', reason: 'has a time of day, which a date cannot keep' };
// Not converted: spreadsheets count from 1900 or from 1904, and a bare number does not say which.
const DAY_COUNT: CellProblem = {
  code: 'invalid_date',
  reason: "looks like a spreadsheet's count of days: format the column as dates, and save the file again",
};
const HAS_ZONE: CellProblem = { code: 'invalid_time', reason: 'has a time zone, which its column cannot keep' };
const AMBIGUOUS: CellProblem = {
  code: 'ambiguous_date',
  reason: 'could be day first or month first: set "date_format" to DD/MM/YYYY or MM/DD/YYYY',
};
const SHORT_YEAR: CellProblem = {
  code: 'ambiguous_date',
  reason: 'has a year of two digits: write all four, or set "date_format", such as DD/MM/YY',
};

const NUMERIC_DATE = /^(\d{4}|\d{1,2})([-/.])(\d{1,2})\2(\d{4}|\d{1,2})(?:(?:T|,? +)(.+))?$/;
const COMPACT_DATE = /^(\d{2})(\d{2})(\d{2})(\d{2})$/;
const SERIAL_DATE = /^[1-6]\d{4}([.,]\d+)?$/;
const WORDED_DATE = /^(?:(\d{1,2})(?:er)?[ -](\p{L}{3,9})\.?|(\p{L}{3,9})\.? (\d{1,2}),?)[ -](\d{4})(?:,? +(.+))?$/u;
const TIME =
  /^(\d{1,2})[:h](\d{2})(?::(\d{2})(?:[.,](\d{1,9}))?)? ?([ap]m)? ?(z|utc|[+-](?:0\d|1[0-4])(?::?[0-5]\d)?)?$/i;
const MONTHS = [
  'january janvier',
  'february février fevrier',
  'march mars',
  'april avril',
  'may mai',
  'june juin',
  'july juillet',
  'august août aout',
  'september septembre',
  'october octobre',
  'november novembre',
  'december décembre decembre',
].map((names) => names.split(' '));

export function dateOrderOf(format: string): DateOrder {
  const order = [...new Set(format.toLowerCase().match(/[dmy]/g))].join('');
  if (order === 'dmy' || order === 'mdy' || order === 'ymd') return order;
  throw unreadable(`"${excerpt(format)}" is not a date_format. Use DD/MM/YYYY, MM/DD/YYYY or YYYY-MM-DD.`);
}

function isoDate(yearText: string, month: number, day: number): string | undefined {
  // As in POSIX, 69 to 99 lie in the twentieth century.
  const year = Number(yearText) + (yearText.length > 2 ? 0 : Number(yearText) < 69 ? 2000 : 1900);
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const days = [31, isLeap ? 29 : 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month - 1] ?? 0;
  if (year < 1 || day < 1 || day > days || ![2, 4].includes(yearText.length)) return undefined;
  return `${String(year).padStart(4, '0')}-${month < 10 ? '0' : ''}${month}-${day < 10 ? '0' : ''}${day}`;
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
  const where = `the day first on line ${lines.get('dmy')} and the month first on line ${lines.get('mdy')}`;
  return { code: AMBIGUOUS.code, reason: `has ${where}: correct one of them, or set "date_format"` };
}

function numericDate(parts: (string | undefined)[], { declared, shown }: DateConvention): Reading {
  if (parts[0]?.length === 4) return inOrder(parts, 'ymd') ?? NOT_A_DATE;
  if (declared) return inOrder(parts, declared) ?? NOT_A_DATE;
  if (parts[2]?.length !== 4) return SHORT_YEAR;
  const [dayFirst, monthFirst] = [inOrder(parts, 'dmy'), inOrder(parts, 'mdy')];
  if (dayFirst === monthFirst) return dayFirst ?? NOT_A_DATE;
  if (shown === undefined) return UNSETTLED;
  // Even a date that can be read only one way is in doubt there, since it may be a slip.
  if (typeof shown === 'object') return shown;
  if (!dayFirst || !monthFirst) return dayFirst ?? (monthFirst as string);
  if (shown === 'dmy' || shown === 'mdy') return shown === 'dmy' ? dayFirst : monthFirst;
  return AMBIGUOUS;
}

function splitMoment(cell: string, convention: DateConvention): [date: Reading, time?: string] {
  const numeric = NUMERIC_DATE.exec(cell);
  if (numeric) return [numericDate([numeric[1], numeric[3], numeric[4]], convention), numeric[5]];
  if (SERIAL_DATE.test(cell)) return [DAY_COUNT];
  const [, a = '', b, c, d] = COMPACT_DATE.exec(cell) ?? [];
  if (a) {
    const order = convention.declared ?? 'ymd';
    const isPlausible = order !== 'ymd' || a === '19' || a === '20';
    return [(isPlausible && inOrder(order === 'ymd' ? [a + b, c, d] : [a, b, `${c}${d}`], order)) || NOT_A_DATE];
  }
  const [, dayBefore, monthAfter, monthBefore, dayAfter, year = '', time] = WORDED_DATE.exec(cell) ?? [];
  const word = (monthAfter ?? monthBefore)?.toLowerCase() ?? '?';
  const months = MONTHS.flatMap((names, at) => (names.some((name) => name.startsWith(word)) ? [at + 1] : []));
  return [
    (months.length === 1 && isoDate(year, months[0] as number, Number(dayBefore ?? dayAfter))) || NOT_A_DATE,
    time,
  ];
}

export function readTime(cell: string, keepsZone: boolean): Reading {
  const [, hourText, minutes, seconds = '00', fraction, half, zone] = TIME.exec(cell) ?? [];
  let hours = Number(hourText);
  if (half) hours = hours >= 1 && hours <= 12 ? (hours % 12) + (/p/i.test(half) ? 12 : 0) : Number.NaN;
  if (!(hours < 24 && Number(minutes) < 60 && Number(seconds) < 60)) return NOT_A_TIME;
  const offset = zone?.replace(/^(z|utc)$/i, '+00:00') ?? '';
  if (!keepsZone && /[1-9]/.test(offset)) return HAS_ZONE;
  return `${String(hours).padStart(2, '0')}:${minutes}:${seconds}${fraction ? `.${fraction}` : ''}${keepsZone ? offset : ''}`;
}

export function readDate(cell: string, convention: DateConvention): Reading {
  const [date, timeText] = splitMoment(cell, convention);
  if (typeof date !== 'string' || timeText === undefined) return date;
  const time = readTime(timeText, true);
  if (typeof time !== 'string') return NOT_A_DATE;
  return /^00:00:00(\.0+)?($|[+-])/.test(time) ? date : HAS_TIME;
}

export function readTimestamp(cell: string, convention: DateConvention, keepsZone: boolean): Reading {
  const [date, timeText = '00:00'] = splitMoment(cell, convention);
  if (typeof date !== 'string') return date;
  const time = readTime(timeText, keepsZone);
  return typeof time === 'string' ? `${date} ${time}` : time;
}
