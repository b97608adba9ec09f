import { setting } from '../../common/citing.ts';
import { phrase } from '../../messages/phrase.ts';
import type { FileOptions } from '../../projects/action.ts';
import { readWithSign } from './numbers.ts';
import type { CellProblem, Reading } from './problem.ts';

export type Axis = 'longitude' | 'latitude';

const NOT_DEGREES: CellProblem = { code: 'invalid_coordinate', reason: phrase('values.notDegrees') };
const OTHER_AXIS: CellProblem = {
  code: 'invalid_coordinate',
  reason: phrase('values.otherAxis', { setting: setting('columns') }),
};
const WEST_OR_EAST: CellProblem = {
  code: 'invalid_coordinate',
  reason: phrase('values.westOrEast', { setting: setting('hemisphere_o', ['west', 'east']) }),
};

const PLAIN = /^-?\d{1,20}(?:\.\d{1,40})?$/;
const PART = String.raw`(\d{1,3}(?:[.,]\d+)?)`;
const SEXAGESIMAL = new RegExp(
  `^([NSEWO])? ?([-+−])? ?${PART}(?: ?[°º˚:d] ?| |(?=[NSEWO]?$))` +
    `(?:${PART}(?: ?['′’‘´:] ?| |(?=[NSEWO]?$))(?:${PART} ?(?:["″”“]|['′’´]{2})? ?)?)?([NSEWO])?$`,
  'i',
);

/** Degrees have no thousands, so a single point or comma is always the decimal sign. The range is not checked. */
export function readDegrees(cell: string, axis: Axis, meaningOfO?: FileOptions['hemisphere_o']): Reading {
  if (PLAIN.test(cell)) return cell;
  if (cell.length > 100) return NOT_DEGREES;
  if (/^[-+−]?\d*[.,]?\d*(e[+-]?\d+)?$/i.test(cell)) return readWithSign(cell.replace(',', '.'), '.') ?? NOT_DEGREES;
  const [, before, sign, ...rest] = SEXAGESIMAL.exec(cell.replace(/\s+/g, ' ')) ?? [];
  const texts = rest.slice(0, 3).filter((part) => part !== undefined);
  const [degrees, minutes = 0, seconds = 0] = texts.map((part) => Number(part.replace(',', '.')));
  const hemisphere = (before ?? rest[3])?.toUpperCase();
  const hasEarlyFraction = texts.slice(0, -1).some((part) => /[.,]/.test(part));
  // Two bare numbers may be a pair of coordinates, or thousands.
  const isBarePair = texts.length === 2 && /^[-+\d., ]+$/.test(cell);
  if (degrees === undefined || minutes >= 60 || seconds >= 60 || hasEarlyFraction || isBarePair) return NOT_DEGREES;
  if ((before && rest[3]) || (sign && hemisphere)) return NOT_DEGREES;
  if (hemisphere && 'NS'.includes(hemisphere) !== (axis === 'latitude')) return OTHER_AXIS;
  if (hemisphere === 'O' && !meaningOfO) return WEST_OR_EAST;
  const isWest = hemisphere === 'W' || (hemisphere === 'O' && meaningOfO === 'west');
  const isNegative = sign === '-' || sign === '−' || hemisphere === 'S' || isWest;
  return String((isNegative ? -1 : 1) * (degrees + minutes / 60 + seconds / 3600));
}

const DECIMAL = String.raw`[-+]?\d+\.\d+`;
const NUMBER = String.raw`[-+]?\d+(?:\.\d+)?`;
/** ODK adds the altitude and the accuracy. Decimals tell this from degrees, minutes and seconds. */
const WITH_ALTITUDE = new RegExp(`^(${DECIMAL})(,? |,)(${DECIMAL})\\2(${NUMBER})(?:\\2${NUMBER})?$`);
/** As in `12 High Street (43.61, 3.87)`. */
const AFTER_TEXT = new RegExp(`(?:\\p{L}[\\s:,;@]+|\\p{L}[^()[\\]]*[([] ?)(${DECIMAL}), ?(${DECIMAL}) ?[)\\]]?$`, 'u');
/** Such a word before a pair is no free text: it changes what the numbers mean. */
const MEANINGFUL_WORD = /(?:^|\P{L})(?:[NSEWO]|south|west|sud|süd|ouest|point)\P{L}*$/iu;
const LONGEST_PAIR = 200;

/** The coordinates that one cell holds, in their own order, and the altitude if it has one. */
export function splitPair(cell: string): [first: string, second: string, altitude?: string] | undefined {
  const end = cell.slice(-LONGEST_PAIR);
  const ending = AFTER_TEXT.exec(end);
  if (ending && !MEANINGFUL_WORD.test(end)) return [ending[1] as string, ending[2] as string];
  if (cell.length > LONGEST_PAIR) return undefined;
  const text = cell.replace(/^[([]\s*(.*?)\s*[)\]]$/, '$1');
  const [, first, , second, altitude] = WITH_ALTITUDE.exec(text) ?? [];
  if (first && second) return [first, second, altitude];
  // `43,6` may just as well be one number.
  if (/^-?\d+,\d+$/.test(text)) return undefined;
  for (const separator of [/\s*[;/|]\s*/, /\s*,\s+/, /(?<=\d\S?\s?[NS])[\s,]*(?=\S)|\s+(?=[EWO]\s?\d)/i, /\s+/, /,/]) {
    const halves = text.split(separator);
    if (halves.length === 2 && halves.every(Boolean)) return halves as [string, string];
  }
  return undefined;
}
