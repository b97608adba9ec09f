// What a column would refuse, or change, in a value that has been read.
import { quotedList } from '../../common/citing.ts';
import type { Repertoire } from '../../database/repertoire.ts';
import { integerBits } from '../../layers/feature-id.ts';
import type { BaseType, Column } from '../../layers/table.ts';
import { type Phrase, phrase } from '../../messages/phrase.ts';
import type { ValueTest } from '../../tabular/values/readers.ts';

const MOST_LABELS_LISTED = 30;
/** A `real` holds every whole number of up to this many digits. */
const DIGITS_OF_REAL = 7;
const DIGITS_OF_DOUBLE = 15;

function testOf(isFine: (value: string) => boolean, code: string, reason: Phrase): ValueTest {
  const problem = { code, reason };
  return (value) => (isFine(value) ? undefined : problem);
}

export function integerRange(bits: number): ValueTest {
  const isFine = (value: string): boolean =>
    value.length < bits * 0.3 || BigInt.asIntN(bits, BigInt(value)) === BigInt(value);
  const greatest = String(2n ** BigInt(bits - 1) - 1n);
  return testOf(isFine, 'out_of_range', phrase('checks.integerRange', { greatest }));
}

export function floatRange(round: (value: number) => number): ValueTest {
  const isFine = (value: string): boolean => {
    if (value.length < 30 && !value.includes('e')) return true;
    const number = round(Number(value));
    return Number.isFinite(number) && (number !== 0 || !/^[^e]*[1-9]/.test(value));
  };
  return testOf(isFine, 'out_of_range', phrase('checks.floatRange'));
}

/** Undefined for a type that holds any number of digits, or is no decimal number. */
function precisionOf({ baseType, modifier }: BaseType): { precision: number; scale: number } | undefined {
  if (!['numeric', 'money'].includes(baseType) || modifier < 4) return undefined;
  // The scale is an 11-bit signed number.
  return { precision: (modifier - 4) >> 16, scale: (((modifier - 4) & 0x7ff) ^ 1024) - 1024 };
}

function numericRange(precision: number, scale: number): ValueTest {
  const bound = 10 ** (precision - scale) - 0.5 * 10 ** -scale;
  // A double cannot tell values near the bound apart past 15 digits, so there the digits are counted.
  const fittingDigits = new RegExp(`^-?\\d{1,${Math.max(1, precision - scale)}}(\\.\\d{0,${Math.max(0, scale)}})?$`);
  const isFine = (value: string): boolean =>
    Math.abs(Number(value)) < bound || (precision > DIGITS_OF_DOUBLE && fittingDigits.test(value));
  return testOf(isFine, 'out_of_range', phrase('checks.numericRange', { count: precision - scale }));
}

export function rangeTest(type: BaseType): ValueTest | undefined {
  const { baseType, enumLabels } = type;
  const bits = integerBits(type);
  const decimal = precisionOf(type);
  if (bits) return integerRange(bits);
  if (decimal) return numericRange(decimal.precision, decimal.scale);
  if (baseType === 'float4') return floatRange(Math.fround);
  if (baseType === 'float8') return floatRange(Number);
  // PostgreSQL would take 12 for seconds, and 1:30 for hours and minutes.
  if (baseType === 'interval') {
    return testOf((value) => /[a-z]|:\d+:/i.test(value), 'ambiguous_duration', phrase('checks.durationNeedsUnit'));
  }
  if (!enumLabels) return undefined;
  const values = quotedList(enumLabels.slice(0, MOST_LABELS_LISTED));
  return testOf((value) => enumLabels.includes(value), 'invalid_value', phrase('checks.notInEnum', { values }));
}

export function lengthTest({ baseType, modifier }: BaseType): ValueTest | undefined {
  if (!['varchar', 'bpchar'].includes(baseType) || modifier < 4) return undefined;
  const most = modifier - 4;
  const isFine = (value: string): boolean =>
    value.length <= most || (value.length <= most * 2 && [...value].length <= most);
  return testOf(isFine, 'too_long', phrase('checks.tooLong', { count: most }));
}

export function characterTest({ encoding, storable }: Repertoire): ValueTest | undefined {
  const reason = phrase('checks.unstorableCharacter', { encoding });
  return storable && testOf((value) => storable(value) === value, 'unstorable_character', reason);
}

/** How many decimals a number needs: 3 for `4e-3`, -1 for 140. */
function decimalsOf(number: string): number {
  const [, whole = '', fraction = '', exponent = '0'] = /^-?(\d*)\.?(\d*)(?:e(.+))?$/.exec(number) ?? [];
  const significant = (whole + fraction).replace(/0+$/, '');
  return significant === '' ? -Infinity : significant.length - whole.length - Number(exponent);
}

function scaleTest(scale: number): ValueTest {
  const reason =
    scale >= 0
      ? phrase('checks.rounded', { count: scale })
      : phrase('checks.roundedToMultiple', { step: 10 ** -scale });
  return testOf((value) => decimalsOf(value) <= scale, 'rounded', reason);
}

/** A float's decimals are understood to be near, but a whole number may be a code or a count. */
function wholeNumberTest(round: (value: number) => number, safeDigits: number): ValueTest {
  const isFine = (value: string): boolean =>
    value.length <= safeDigits || !/^-?\d+$/.test(value) || BigInt(round(Number(value))) === BigInt(value);
  return testOf(isFine, 'rounded', phrase('checks.roundedFloat'));
}

function secondsTest(decimals: number): ValueTest {
  const hasMore = new RegExp(`:\\d\\d\\.\\d{${decimals}}\\d*[1-9]`);
  return testOf((value) => !hasMore.test(value), 'rounded', phrase('checks.roundedSeconds', { count: decimals }));
}

function roundingOfType(type: BaseType): ValueTest | undefined {
  const { baseType, modifier } = type;
  const decimal = precisionOf(type);
  if (decimal) return scaleTest(decimal.scale);
  if (baseType === 'float4') return wholeNumberTest(Math.fround, DIGITS_OF_REAL);
  if (baseType === 'float8') return wholeNumberTest(Number, DIGITS_OF_DOUBLE);
  return /^time(stamp)?(tz)?$/.test(baseType) && modifier >= 0 ? secondsTest(modifier) : undefined;
}

/** What the column would change in a value that it accepts. */
export function roundingTest(column: Column): ValueTest | undefined {
  const test = roundingOfType(column.members ?? column);
  if (!test || !column.members) return test;
  // Our readers put each member of an array or a range in quotes.
  return (value) => [...value.matchAll(/"([^"]*)"/g)].map(([, member]) => test(member as string)).find(Boolean);
}
