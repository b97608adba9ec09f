// What a workbook's numbers mean under their formats.

/** A moment, a duration, or a code that is padded with zeros. */
export type NumberStyle = 'date' | 'time' | { mask: MaskPart[] } | undefined;

/** A text that the format adds, or null for a digit's place. */
type MaskPart = string | null;

const DAY_MS = 86_400_000;
/** 1 January of the year 1, and 31 December 9999 in either way of counting. */
const FIRST_SERIAL = -693_593;
const LAST_SERIAL = 2_957_003;
/** Excel counts a 29 February 1900, which never was. */
const FALSE_LEAP_DAY = 60;
const MASK_PART = /"([^"]*)"|\\(.)|([0#])|([-+/ ():])|\[\$-[^\]]*\]|_./gy;
const LONGEST_MASK = 100;

/** Of a format such as `00000` or `0#" "##" "##`, which shows zeros that the number lacks. */
function paddingMask(code: string): MaskPart[] | undefined {
  const [positive = ''] = code.slice(0, LONGEST_MASK).split(';');
  const found = [...positive.matchAll(MASK_PART)];
  if (found.map(([text]) => text).join('') !== positive) return undefined;
  const mask = found.map(([, quoted, escaped, digit, sign]) => (digit ? null : (quoted ?? escaped ?? sign ?? '')));
  const digits = found.map(([, , , digit]) => digit ?? '').join('');
  return /^0./.test(digits) ? mask : undefined;
}

export function numberStyle(id: number, code: string | undefined): NumberStyle {
  if (code === undefined) {
    if ((id >= 18 && id <= 21) || (id >= 45 && id <= 47)) return 'time';
    return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? 'date' : undefined;
  }
  const mask = paddingMask(code);
  if (mask) return { mask };
  const letters = code.replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|General|AM\/PM/gi, '');
  if (/[dy]/i.test(letters)) return 'date';
  if (/[hs]/i.test(letters)) return 'time';
  return /m/i.test(letters) ? 'date' : undefined;
}

/** Digits that the mask has no place for stand before its first one. */
export function padded(digits: string, mask: MaskPart[]): string {
  const places = mask.filter((part) => part === null).length;
  const full = digits.padStart(places, '0');
  let taken = 0;
  let next = full.length - places + 1;
  let text = '';
  for (const part of mask) {
    if (part !== null) text += part;
    else {
      text += full.slice(taken, next);
      taken = next++;
    }
  }
  return text.trim();
}

/** A spreadsheet shows a formula's result with 15 digits. 110.00000000000001 is 110 with the noise of binary sums. */
export function withoutNoise(text: string): string {
  if (!/^-?\d+\.\d+(e-?\d+)?$/i.test(text) || !/0{6}|9{6}/.test(text)) return text;
  const shown = Number(Number(text).toPrecision(15));
  return shown === Number(text) ? text : String(shown);
}

/** Day 0 is what a formula gives for an empty cell. Excel shows it as 0 January 1900. */
export function isNoDate(serial: number, uses1904: boolean): boolean {
  const day = Math.floor(serial);
  return uses1904 ? serial === 0 : day === 0 || day === FALSE_LEAP_DAY;
}

function epochOf(serial: number, uses1904: boolean): number {
  if (uses1904) return Date.UTC(1904, 0, 1);
  // Only LibreOffice and its like have days before 1900, and they count no false leap day.
  return Date.UTC(1899, 11, serial >= 0 && serial < FALSE_LEAP_DAY ? 31 : 30);
}

/** In ISO form. Undefined when the number is out of the style's range. */
export function momentOf(serial: number, style: 'date' | 'time', uses1904: boolean): string | undefined {
  if (!(serial >= (style === 'date' ? FIRST_SERIAL : 0) && serial <= LAST_SERIAL)) return undefined;
  const milliseconds = Math.round(serial * DAY_MS);
  const iso = new Date(epochOf(serial, uses1904) + milliseconds).toISOString();
  const time = iso.slice(11, 23).replace('.000', '');
  if (style === 'date') return time === '00:00:00' ? iso.slice(0, 10) : `${iso.slice(0, 10)} ${time}`;
  const hours = Math.floor(milliseconds / 3_600_000);
  return `${String(hours).padStart(2, '0')}${time.slice(2)}`;
}
