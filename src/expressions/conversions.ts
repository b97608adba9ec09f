// How QGIS turns one type into another. Each function gives SQL that needs no brackets.

import { literal } from '../database/sql.ts';
import { phrase } from '../messages/phrase.ts';
import type { Compilation } from './compilation.ts';
import { isoDate, isoDatetime, isoTime, secondsOfInterval } from './date-texts.ts';
import { NotCompiled, typeName } from './not-compiled.ts';
import { computed, constantOf, isNumber, isWhole, SQL_TYPES, type Value, type ValueType } from './value.ts';

// The limits keep the casts from overflowing.
const REAL_TEXT = '^\\s*([-+]?(?:[0-9]{1,99}(?:\\.[0-9]{0,99})?|\\.[0-9]{1,99})(?:[eE][-+]?[0-9]{1,2})?)\\s*$';
const INTEGER_TEXT = '^\\s*([-+]?[0-9]{1,18})\\s*$';

export function cannotConvert(value: Value, type: ValueType): NotCompiled {
  const parameters = { from: typeName(value), to: typeName({ type, sql: '' }) };
  return new NotCompiled(phrase('expressions.cannotConvert', parameters));
}

/** The number that a text spells, else NULL. */
export function realInText(text: string): string {
  return `substring(${text} FROM ${literal(REAL_TEXT)})::float8`;
}

export function isRealText(text: string): boolean {
  return new RegExp(REAL_TEXT).test(text);
}

/** As PostgreSQL writes it, except that six zeros at the end become an exponent. */
function realAsText(real: string): string {
  const exponential = `regexp_replace(ltrim(to_char(${real}, '9.99999999EEEE')), '[.]?0*e', 'e')`;
  return `CASE WHEN ${real} = 0 THEN '0' WHEN ${real}::text ~ '0{6}$' THEN ${exponential} ELSE ${real}::text END`;
}

export function asText(value: Value, compilation: Compilation): string {
  if (value.type === 'text' || value.type === 'null') return value.sql;
  if (value.isMixed) throw cannotConvert(value, 'text');
  switch (value.type) {
    case 'boolean':
    case 'integer':
      return `${value.sql}::text`;
    case 'condition':
      return `${value.sql}::int::text`;
    case 'real':
      return compilation.sharing([value.sql], realAsText);
    case 'date':
      return `to_char(${value.sql}, 'YYYY-MM-DD')`;
    case 'datetime':
      return `to_char(${value.sql}, 'YYYY-MM-DD"T"HH24:MI:SS.MS')`;
    case 'time':
      return `to_char(${value.sql}, 'HH24:MI:SS.MS')`;
    default:
      throw cannotConvert(value, 'text');
  }
}

export function asReal(value: Value, compilation: Compilation): string {
  switch (value.type) {
    case 'real':
      return value.sql;
    case 'null':
    case 'integer':
      return `${value.sql}::float8`;
    case 'boolean':
    case 'condition':
      return `${value.sql}::int::float8`;
    case 'text':
      if (value.isMixed) throw cannotConvert(value, 'real');
      return compilation.required(realInText(value.sql), value);
    default:
      throw cannotConvert(value, 'real');
  }
}

export function asInteger(value: Value, compilation: Compilation): string {
  switch (value.type) {
    case 'integer':
      return value.sql;
    case 'null':
      return 'NULL::int8';
    case 'boolean':
    case 'condition':
      return `${value.sql}::int::int8`;
    case 'real':
      return `floor(${value.sql} + 0.5)::int8`;
    case 'text':
      if (value.isMixed) throw cannotConvert(value, 'integer');
      return compilation.required(`substring(${value.sql} FROM ${literal(INTEGER_TEXT)})::int8`, value);
    default:
      throw cannotConvert(value, 'integer');
  }
}

/** For the arguments of PostgreSQL's functions that count characters or elements. */
export function asCount(value: Value, compilation: Compilation): string {
  return `${asInteger(value, compilation)}::int`;
}

/** As `AND`, `OR`, `NOT` and `WHEN` read a value: only a number is true or false. */
export function asCondition(value: Value, compilation: Compilation): string {
  if (value.type === 'condition' || value.type === 'boolean') return value.sql;
  if (value.type === 'geometry' || value.type === 'feature') return `(${value.sql} IS NOT NULL)`;

  return `(${asReal(value, compilation)} <> 0)`;
}

/** As `if`, a constraint and a filter read a value: a text is true too, and a number is rounded first. */
export function asBoolean(value: Value, compilation: Compilation): string {
  if (value.type === 'condition' || value.type === 'boolean') return value.sql;
  if (value.type === 'text' && !value.isMixed) return `(lower(${value.sql}) NOT IN ('', '0', 'false'))`;
  if (value.type === 'null' || isNumber(value)) return `(${asInteger(value, compilation)} <> 0)`;
  throw cannotConvert(value, 'boolean');
}

const READERS_OF_TEXT = { date: isoDate, datetime: isoDatetime, time: isoTime };

export function asTemporal(value: Value, type: 'date' | 'datetime' | 'time', compilation: Compilation): string {
  if (value.type === type) return value.sql;
  if (value.type === 'text') return compilation.required(READERS_OF_TEXT[type](value.sql, compilation), value);
  const isConvertible =
    value.type === 'null' || value.type === 'datetime' || (value.type === 'date' && type !== 'time');
  if (!isConvertible) throw cannotConvert(value, type);
  return `${value.sql}::${SQL_TYPES[type]}`;
}

export function asSeconds(value: Value): string {
  if (value.type === 'interval') return value.sql;
  const seconds = typeof value.constant === 'string' ? secondsOfInterval(value.constant) : undefined;
  if (seconds === undefined) throw cannotConvert(value, 'interval');
  return `${constantOf(seconds).sql}::float8`;
}

/** The SQL of `value` in another type. */
export function convert(value: Value, type: ValueType, compilation: Compilation): string {
  if (value.type === type) return value.sql;
  if (value.type === 'null') return `NULL::${SQL_TYPES[type]}`;
  switch (type) {
    case 'text':
      return asText(value, compilation);
    case 'real':
      return asReal(value, compilation);
    case 'integer':
      return asInteger(value, compilation);
    case 'boolean':
      return asBoolean(value, compilation);
    case 'date':
    case 'datetime':
    case 'time':
      return asTemporal(value, type, compilation);
    default:
      throw cannotConvert(value, type);
  }
}

export function withSrid(geometry: Value, srid: number): string {
  return geometry.srid === srid ? geometry.sql : `ST_SetSRID(${geometry.sql}, ${srid})`;
}

function commonType(values: Value[]): Pick<Value, 'type' | 'isMixed'> {
  const types = [...new Set(values.map(({ type }) => type))];
  const isMixed = values.some((value) => value.isMixed);
  const areAmong = (...family: ValueType[]): boolean => types.every((type) => family.includes(type));
  if (types.length <= 1) return { type: types[0] ?? 'null', isMixed };
  if (values.every(isNumber)) return { type: values.every(isWhole) ? 'integer' : 'real', isMixed };
  if (areAmong('boolean', 'condition')) return { type: 'boolean', isMixed: true };
  if (areAmong('boolean', 'condition', 'integer')) return { type: 'integer', isMixed: true };
  if (areAmong('date', 'datetime')) return { type: 'datetime', isMixed: true };
  return { type: 'text', isMixed: true };
}

/** The value of an expression that picks one of `values`. `pick` gets their SQL, all in one type. */
export function oneOf(values: Value[], compilation: Compilation, pick: (choices: string[]) => string): Value {
  const present = values.filter(({ type }) => type !== 'null');
  const common = commonType(present);
  const { elementType, srid } = present[0] ?? {};
  const choices = values.map((value) => {
    if (value.type === 'null' && common.type === 'array') return 'NULL';
    if (value.type === 'feature' || (value.type === 'array' && value.elementType !== elementType)) {
      throw cannotConvert(value, 'text');
    }
    if (value.type === 'geometry' && common.type === 'geometry') return withSrid(value, srid ?? 0);
    return convert(value, common.type, compilation);
  });
  return computed(common.type, pick(choices), { isMixed: common.isMixed, elementType, srid });
}
