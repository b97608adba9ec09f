// JSON whose numbers keep all their digits. Node 20 cannot yet give a number's source text.

import { randomUUID } from 'node:crypto';

/** Stands before the digits of a number that is held as a string. No file can know it. */
const MARK = randomUUID();
const MARKED = new RegExp(`"${MARK}([^"]+)"`, 'g');
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/g;
const LONG_NUMBER = /\d[\d.]{15}|\d[eE][+-]?\d{3}/;

function significantDigits(number: string): string {
  return number.replace(/e.*|\D/gi, '').replace(/^0+/, '');
}

/** GDAL writes the double 25.1 with 17 digits, as 25.100000000000001. The extra digits mean nothing. */
function isShortDouble(token: string): boolean {
  const number = Number(token);
  const isInFull = token.includes('.') && significantDigits(token) === significantDigits(number.toPrecision(17));
  return isInFull && Number(number.toPrecision(15)) === number;
}

function needsItsDigits(number: string): boolean {
  return LONG_NUMBER.test(number) && !isShortDouble(number);
}

/** The text of the double that is nearest to a JSON number without an exponent. */
export function nearestNumberText(token: string): string {
  // Up to 15 digits come back as they are, but for zeros at either end. Making the number's text anew is slow.
  const isAsWritten = token.length <= 15 && !token.endsWith('0') && !token.includes('0.000000');
  return isAsWritten ? token : String(Number(token));
}

/** What `parseKeepingDigits` and `jsonText` make of a JSON number without an exponent. */
export function exactNumberText(token: string): string {
  return token.length > 15 && needsItsDigits(token) ? token : nearestNumberText(token);
}

/** Whether `JSON.parse` might change a number of this text. */
export function mayLoseDigits(text: string): boolean {
  return LONG_NUMBER.test(text);
}

/** Read the result with `isJsonNumber` and `jsonText`. */
export function parseKeepingDigits(text: string): unknown {
  const isLong = (token: string): boolean => token[0] !== '"' && needsItsDigits(token);
  return JSON.parse(text.replace(STRING_OR_NUMBER, (token) => (isLong(token) ? `"${MARK}${token}"` : token)));
}

export function isJsonNumber(value: unknown): boolean {
  return typeof value === 'number' || (typeof value === 'string' && value.startsWith(MARK));
}

/** A string as it is, and any other value as JSON. */
export function jsonText(value: unknown): string {
  if (typeof value === 'string') return value.startsWith(MARK) ? value.slice(MARK.length) : value;
  return typeof value === 'object' ? JSON.stringify(value).replace(MARKED, '$1') : String(value);
}
