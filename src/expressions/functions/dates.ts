import { timeBetween } from '../arithmetic.ts';
import { asCount, asReal, asSeconds, asTemporal, asText } from '../conversions.ts';
import { dateOfParts, formatted, readWithFormat, SECONDS_IN, secondsOfInterval, timeOfParts } from '../date-texts.ts';
import { computed, SQL_TYPES, type Value } from '../value.ts';
import { constantText, type Definition, type Definitions } from './definition.ts';

function conversionTo(type: 'date' | 'datetime' | 'time'): Definition {
  return {
    parameters: ['value', 'format?'],
    compile: (compilation, value, format?: Value) => {
      if (!format) return computed(type, asTemporal(value, type, compilation));
      const read = readWithFormat(asText(value, compilation), constantText(format, `to_${type}`), compilation);
      return computed(type, `${compilation.required(read, value)}::${SQL_TYPES[type]}`);
    },
  };
}

/** A part of a date or time, or the length of an interval in that unit. */
function part(unit: keyof typeof SECONDS_IN, type: 'date' | 'time'): Definition {
  return {
    parameters: [type === 'date' ? 'date' : 'datetime'],
    compile: (compilation, value) => {
      const isIntervalText = typeof value.constant === 'string' && secondsOfInterval(value.constant) !== undefined;
      if (value.type === 'interval' || isIntervalText)
        return computed('real', `${asSeconds(value)} / ${SECONDS_IN[unit]}`);
      // Of a text, QGIS reads a datetime for the year, month, week and day.
      const source = asTemporal(value, value.type === 'text' && type === 'date' ? 'datetime' : type, compilation);
      return computed('integer', `floor(extract(${unit} FROM ${source}))::int8`);
    },
  };
}

export const DATE_FUNCTIONS: Definitions = {
  now: {
    parameters: [],
    compile: (compilation) => {
      compilation.isVolatile = true;
      return computed('datetime', 'now()');
    },
  },
  to_date: conversionTo('date'),
  to_datetime: conversionTo('datetime'),
  to_time: conversionTo('time'),
  to_interval: { parameters: ['value'], compile: (_, value) => computed('interval', asSeconds(value)) },
  year: part('year', 'date'),
  month: part('month', 'date'),
  week: part('week', 'date'),
  day: part('day', 'date'),
  hour: part('hour', 'time'),
  minute: part('minute', 'time'),
  second: part('second', 'time'),
  day_of_week: {
    parameters: ['date'],
    compile: (compilation, date) =>
      computed('integer', `extract(dow FROM ${asTemporal(date, 'date', compilation)})::int8`),
  },
  age: {
    parameters: ['datetime1', 'datetime2'],
    compile: (compilation, later, earlier) => {
      const datetime = (value: Value): string => asTemporal(value, 'datetime', compilation);
      return computed('interval', `trunc(${timeBetween(datetime(later), datetime(earlier), 'datetime').sql})`);
    },
  },
  format_date: {
    parameters: ['datetime', 'format'],
    compile: (compilation, value, format) =>
      computed('text', formatted(asTemporal(value, 'datetime', compilation), constantText(format, 'format_date'))),
  },
  make_date: {
    parameters: ['year', 'month', 'day'],
    compile: (compilation, year, month, day) => {
      const count = (value: Value): string => asCount(value, compilation);
      const date = compilation.sharing([count(year), count(month), count(day)], dateOfParts);
      return computed('date', compilation.required(date, year));
    },
  },
  make_time: {
    parameters: ['hour', 'minute', 'second'],
    compile: (compilation, hour, minute, second) => {
      const count = (value: Value): string => asCount(value, compilation);
      const time = compilation.sharing([count(hour), count(minute), asReal(second, compilation)], timeOfParts);
      return computed('time', compilation.required(time, hour));
    },
  },
};
