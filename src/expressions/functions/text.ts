import { list, literal } from '../../database/sql.ts';
import { refuseUnknownNull } from '../arithmetic.ts';
import { type Compilation, NEW_UUID } from '../compilation.ts';
import { asCount, asText } from '../conversions.ts';
import { unsupportedTypes } from '../not-compiled.ts';
import { translatePattern } from '../patterns.ts';
import { computed, NULL, type Value } from '../value.ts';
import { constantText, type Definition, type Definitions, unsupportedArgument } from './definition.ts';
import { planarLength } from './measures.ts';

const OUTER_SPACES = literal('^[\\s\\u0085\\u00a0\\u2007\\u202f]+|[\\s\\u0085\\u00a0\\u2007\\u202f]+$');
/** QGIS counts each of these, such as an emoji, as two characters. */
const WIDE_CHARACTERS = literal('[\\U00010000-\\U0010FFFF]');

const UUID_FORMATS = new Map([
  ['withbraces', `'{' || ${NEW_UUID} || '}'`],
  ['withoutbraces', `${NEW_UUID}::text`],
  ['id128', `replace(${NEW_UUID}::text, '-', '')`],
]);

function ofText(parameter: string, sqlOf: (text: string) => string): Definition {
  return {
    parameters: [parameter],
    compile: (compilation, text) => computed('text', sqlOf(asText(text, compilation))),
  };
}

/** A negative length leaves the text as it is. */
function withLength(
  text: Value,
  length: Value,
  compilation: Compilation,
  sqlOf: (text: string, length: string) => string,
): Value {
  const unlessNegative = (t: string, n: string): string => `CASE WHEN ${n} < 0 THEN ${t} ELSE ${sqlOf(t, n)} END`;
  return computed(
    'text',
    compilation.sharing([asText(text, compilation), asCount(length, compilation)], unlessNegative),
  );
}

function textEnd(name: 'left' | 'right'): Definition {
  return {
    parameters: ['string', 'length'],
    compile: (compilation, text, length) => withLength(text, length, compilation, (t, n) => `${name}(${t}, ${n})`),
  };
}

function padding(name: 'lpad' | 'rpad'): Definition {
  return {
    parameters: ['string', 'width', 'fill'],
    compile: (compilation, text, width, fill) => {
      const [character] = constantText(fill, name);
      if (!character) throw unsupportedArgument(name, '');
      return withLength(text, width, compilation, (t, n) => `${name}(${t}, ${n}, ${literal(character)})`);
    },
  };
}

/** A negative start counts from the end, and a negative length leaves out so many characters at the end. */
function substringSql(text: string, start: string, length: string): string {
  const skipped = `greatest(CASE WHEN ${start} < 0 THEN length(${text}) + ${start} ELSE ${start} - 1 END, 0)`;
  const rest = `substr(${text}, ${skipped} + 1)`;
  const isInside = `${start} IS NOT NULL AND ${skipped} <= length(${text})`;
  return `CASE WHEN ${isInside} THEN left(${rest}, coalesce(${length}, length(${text}))) END`;
}

function matchedPattern(pattern: Value, name: string): ReturnType<typeof translatePattern> {
  return translatePattern(constantText(pattern, name), { isUnicode: true, takesMatch: true });
}

export const TEXT_FUNCTIONS: Definitions = {
  to_string: ofText('value', (text) => text),
  lower: ofText('string', (text) => `lower(${text})`),
  upper: ofText('string', (text) => `upper(replace(${text}, 'ß', 'SS'))`),
  trim: ofText('string', (text) => `regexp_replace(${text}, ${OUTER_SPACES}, '', 'g')`),
  left: textEnd('left'),
  right: textEnd('right'),
  lpad: padding('lpad'),
  rpad: padding('rpad'),
  length: {
    parameters: ['text'],
    compile: (compilation, value) => {
      if (value.type === 'geometry') return planarLength(value, compilation);
      return computed(
        'integer',
        `length(regexp_replace(${asText(value, compilation)}, ${WIDE_CHARACTERS}, '..', 'g'))::int8`,
      );
    },
  },
  substr: {
    parameters: ['string', 'start', 'length?'],
    takesNull: true,
    compile: (compilation, text, start, length = NULL) => {
      refuseUnknownNull('substr', start, length);
      if (text.type !== 'text' && text.nullKind) throw unsupportedTypes('substr', text);
      // An empty field counts as 0 here.
      const count = (value: Value): string => {
        if (value.type === 'text' && value.nullKind) throw unsupportedTypes('substr', text, value);
        return value.nullKind ? `coalesce(${asCount(value, compilation)}, 0)` : asCount(value, compilation);
      };
      const sql = compilation.sharing([asText(text, compilation), count(start), count(length)], substringSql);
      return computed('text', sql, { nullKind: 'either' });
    },
  },
  strpos: {
    parameters: ['haystack', 'needle'],
    compile: (compilation, text, part) =>
      computed('integer', `strpos(${asText(text, compilation)}, ${asText(part, compilation)})::int8`),
  },
  concat: {
    parameters: 'any',
    takesNull: true,
    compile: (compilation, ...values) => {
      const texts = [NULL, ...values].map((value) => asText(value, compilation));
      const unlessAllNull = (...parts: string[]): string =>
        `CASE WHEN coalesce(${list(parts)}) IS NOT NULL THEN concat(${list(parts)}) END`;
      return computed('text', compilation.sharing(texts, unlessAllNull), { nullKind: 'typed' });
    },
  },
  replace: {
    parameters: ['string', 'before', 'after'],
    compile: (compilation, text, before, after) => {
      if (constantText(before, 'replace') === '') throw unsupportedArgument('replace', '');
      return computed('text', `replace(${list([text, before, after].map((value) => asText(value, compilation)))})`);
    },
  },
  regexp_match: {
    parameters: ['string', 'regex'],
    compile: (compilation, text, pattern) => {
      const { sql } = translatePattern(constantText(pattern, 'regexp_match'), { isUnicode: true });
      return computed('integer', `regexp_instr(${asText(text, compilation)}, ${sql})::int8`);
    },
  },
  regexp_substr: {
    parameters: ['input_string', 'regex'],
    compile: (compilation, text, pattern) => {
      const { sql } = matchedPattern(pattern, 'regexp_substr');
      const matchOrEmpty = (t: string): string => `coalesce(substring(${t} FROM ${sql}), left(${t}, 0))`;
      return computed('text', compilation.sharing([asText(text, compilation)], matchOrEmpty));
    },
  },
  regexp_replace: {
    parameters: ['input_string', 'regex', 'replacement'],
    compile: (compilation, text, pattern, replacement) => {
      const { sql, groups } = matchedPattern(pattern, 'regexp_replace');
      // Only the number of a group has a meaning after a backslash.
      const escaped = constantText(replacement, 'regexp_replace').replace(/\\([1-9]?)/g, (whole, group: string) =>
        group && Number(group) <= groups ? whole : `\\${whole}`,
      );
      return computed('text', `regexp_replace(${asText(text, compilation)}, ${sql}, ${literal(escaped)}, 'g')`);
    },
  },
  uuid: {
    parameters: ['format?'],
    compile: (compilation, format?: Value) => {
      const name = format ? constantText(format, 'uuid') : 'WithBraces';
      const sql = UUID_FORMATS.get(name.toLowerCase());
      if (!sql) throw unsupportedArgument('uuid', name);
      compilation.isVolatile = true;
      return computed('text', sql);
    },
  },
};
