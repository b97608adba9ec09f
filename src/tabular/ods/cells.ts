// The value of one cell of an OpenDocument sheet.

import { setting } from '../../common/citing.ts';
import { phrase, type Wording } from '../../messages/phrase.ts';
import { cleanCell } from '../table.ts';
import type { Attributes } from '../xml-scan.ts';

export interface Cell {
  text: string | null;
  isNumeric?: boolean;
  /** What is shown for a number that is padded, such as a phone number. */
  padded?: string;
  /** Why it has no value. It takes the cell's name. */
  problem?(cell: string): Wording;
}

const DURATION = /^PT(\d+)H(\d+)M(\d+)(\.\d+)?S$/;

function timeText(duration: string): string {
  const [, hours, minutes, seconds, fraction = ''] = DURATION.exec(duration) ?? [];
  if (!hours) return duration;
  return [hours, minutes, seconds].map((part) => String(Number(part)).padStart(2, '0')).join(':') + fraction;
}

function numberCell(value: string, shown: string): Cell {
  const text = /^-?\d+$/.test(value) || !Number.isFinite(Number(value)) ? value : String(Number(value));
  const isPadded = /^0\d[\d .-]*$/.test(shown) && shown.replace(/\D/g, '').replace(/^0+(?=\d)/, '') === text;
  return { text, isNumeric: true, padded: isPadded ? shown : undefined };
}

/** `shown` is the text that the spreadsheet displays, which may be rounded. The attributes hold the value itself. */
export function cellOf(attributes: Attributes, shown: string): Cell {
  if (attributes['calcext:value-type'] === 'error') {
    const error = shown.slice(0, 20);
    const remedy = setting('missing_values', [error]);
    return { text: error, problem: (cell) => phrase('workbook.errorCell', { cell, error, setting: remedy }) };
  }
  const type = attributes['office:value-type'];
  const value = attributes['office:value'];
  if (attributes['table:formula'] && !type && !shown) {
    return { text: null, problem: (cell) => phrase('workbook.uncalculated', { cell }) };
  }
  if (value && type !== 'string') return numberCell(value, shown);
  const date = attributes['office:date-value']?.replace(/T00:00:00$/, '').replace('T', ' ');
  const time = attributes['office:time-value'];
  const typed = date ?? (time && timeText(time)) ?? attributes['office:boolean-value'];
  return { text: cleanCell(typed || attributes['office:string-value'] || shown) };
}
