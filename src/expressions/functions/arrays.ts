import { list, literal } from '../../database/sql.ts';

import type { Compilation } from '../compilation.ts';
import { asCount, asInteger, asText, cannotConvert, oneOf } from '../conversions.ts';
import { unsupportedTypes } from '../not-compiled.ts';
import { computed, constantOf, type Value, type ValueType } from '../value.ts';
import { constantText, type Definitions, unsupportedArgument } from './definition.ts';

function elementTypeOf(array: Value): ValueType {
  if (!array.elementType) throw cannotConvert(array, 'array');
  return array.elementType;
}

/** Counts from 0, and from the end if negative. */
function elementAt(array: Value, position: Value, compilation: Compilation): Value {
  const type = elementTypeOf(array);
  const element = (items: string, at: string): string =>
    `(${items})[CASE WHEN ${at} < 0 THEN cardinality(${items}) ELSE 0 END + ${at} + 1]`;
  const sql = compilation.sharing([array.sql, asCount(position, compilation)], element);
  return computed(type, sql, { nullKind: 'either', srid: array.srid });
}

/** QGIS compares elements of different types by rules of Qt's, which we do not follow. */
function refuseOtherElements(name: string, array: Value, type: ValueType, other: Value): void {
  const own = elementTypeOf(array);
  // To Qt, an empty field equals '' and 0.
  const mayEqualNull = array.mayHoldNull && !other.constant;
  if (mayEqualNull || own !== type || other.isMixed || other.mayHoldNull || !['text', 'integer', 'date'].includes(own))
    throw unsupportedTypes(name, array, other);
}

export const ARRAY_FUNCTIONS: Definitions = {
  array: {
    parameters: 'any',
    takesNull: true,
    compile: (compilation, ...values) => {
      if (values.length === 0) return computed('array', "'{}'::text[]", { elementType: 'null' });
      const { type, sql, isMixed, srid } = oneOf(values, compilation, (items) => `ARRAY[${list(items)}]`);
      if (isMixed || type === 'array') throw unsupportedTypes('array', ...values);
      const mayHoldNull = values.some(({ constant }) => constant === undefined);
      return computed('array', sql, { elementType: type, srid, mayHoldNull });
    },
  },
  array_length: {
    parameters: ['array'],
    compile: (_, array) => {
      elementTypeOf(array);
      return computed('integer', `cardinality(${array.sql})::int8`);
    },
  },
  array_get: { parameters: ['array', 'pos'], compile: (compilation, array, at) => elementAt(array, at, compilation) },
  '[]': {
    parameters: ['container', 'index'],
    takesNull: true,
    compile: (compilation, container, index) => {
      if (container.feature) return container.feature.attribute(constantText(index, '[]'));
      const position = compilation.onlyWhen(
        [`${container.sql} IS NOT NULL`],
        () => `coalesce(${asInteger(index, compilation)}, 0)`,
      );
      return elementAt(container, computed('integer', position), compilation);
    },
  },
  array_first: { parameters: ['array'], compile: (compilation, array) => elementAt(array, constantOf(0), compilation) },
  array_last: { parameters: ['array'], compile: (compilation, array) => elementAt(array, constantOf(-1), compilation) },
  array_contains: {
    parameters: ['array', 'value'],
    compile: (compilation, array, value) => {
      refuseOtherElements('array_contains', array, value.type, value);
      const contains = (item: string): string =>
        `CASE WHEN ${item} IS NOT NULL THEN ${array.sql} @> ARRAY[${item}] END`;
      return computed('boolean', compilation.sharing([value.sql], contains));
    },
  },
  array_all: {
    parameters: ['array_a', 'array_b'],
    compile: (_, array, others) => {
      refuseOtherElements('array_all', array, elementTypeOf(others), others);
      return computed('boolean', `${array.sql} @> ${others.sql}`);
    },
  },
  array_to_string: {
    parameters: ['array', 'delimiter?'],
    compile: (compilation, array, delimiter = constantOf(',')) => {
      const type = elementTypeOf(array);
      // QGIS writes an empty field of numbers as 0, and another NULL as nothing.
      if (type !== 'text' && (type !== 'integer' || array.mayHoldNull))
        throw unsupportedTypes('array_to_string', array);
      const joined = (items: string): string =>
        `CASE WHEN cardinality(${items}) > 0 THEN array_to_string(${items}, ${literal(constantText(delimiter, 'array_to_string'))}, '') END`;
      return computed('text', compilation.sharing([array.sql], joined), { nullKind: 'either' });
    },
  },
  string_to_array: {
    parameters: ['string', 'delimiter?'],
    compile: (compilation, text, delimiter = constantOf(',')) => {
      const separator = constantText(delimiter, 'string_to_array');
      if (separator === '') throw unsupportedArgument('string_to_array', '');
      const split = (t: string): string =>
        `CASE WHEN ${t} = '' THEN ARRAY[''] ELSE string_to_array(${t}, ${literal(separator)}) END`;
      return computed('array', compilation.sharing([asText(text, compilation)], split), { elementType: 'text' });
    },
  },
};
