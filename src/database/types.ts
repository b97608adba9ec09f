import pg from 'pg';

const AS_TEXT = new Set([1082, 1114, 1186]); // date, timestamp, interval
const AS_TEXT_ARRAY = new Set([1003, 1115, 1182, 1187, 1231]); // of name, timestamp, date, interval, numeric
const TEXT_ARRAY = 1009;

const standardParser = pg.types.getTypeParser as (oid: number) => (text: string) => unknown;

export function parserFor(oid: number): (text: string) => unknown {
  if (AS_TEXT.has(oid)) return (text) => text;
  return standardParser(AS_TEXT_ARRAY.has(oid) ? TEXT_ARRAY : oid);
}

export const typeParsers = { getTypeParser: parserFor } as pg.CustomTypesConfig;
