// How the history names a row and notices that it has changed. Stored records depend on these exact expressions.
import { allOf, arrayOf, columnOf, list } from '../../database/sql.ts';
import type { Column, TableInfo } from '../../layers/table.ts';
import { METADATA_COLUMN } from '../settings/columns.ts';

export function textArraySql(columns: Column[], alias: string): string {
  const texts = columns.map((column) => `${columnOf(alias, column)}::text`);
  return `${arrayOf(texts, 'text')}::text`;
}

export function keySql(keys: Column[], alias: string): string {
  return keys.length === 1 ? `${columnOf(alias, keys[0] as Column)}::text` : textArraySql(keys, alias);
}

/** The row `alias` is the one whose key has the text `key`. */
export function hasKeySql(keys: Column[], alias: string, key: string): string {
  const part = (at: number): string => (keys.length === 1 ? key : `(${key}::text[])[${at + 1}]`);
  return allOf(...keys.map(({ name, castType }, at) => `${columnOf(alias, name)} = (${part(at)})::${castType}`));
}

export function fingerprintColumns({ columns }: TableInfo): Column[] {
  return columns.filter(({ name, isGenerated }) => !isGenerated && name !== METADATA_COLUMN);
}

export function restorableColumns({ columns }: TableInfo): Column[] {
  return columns.filter(({ isGenerated, isAlwaysIdentity }) => !isGenerated && !isAlwaysIdentity);
}

/** Types whose hash is quicker than their text, and which hash partitions keep the same in every PostgreSQL release. */
const HASHED_AS_THEY_ARE = /^(int[248]|float[48]|bool|date|timestamp(tz)?|uuid|bytea)$/;

export function fingerprintSql(columns: Column[], alias: string): string {
  const values = columns.map(({ name, baseType, isNestedDomain }) => {
    const value = columnOf(alias, name);
    if (isNestedDomain) return `${value}::text COLLATE "C"`;
    if (baseType === 'geometry') return `ST_AsEWKB(${value})`;
    return HASHED_AS_THEY_ARE.test(baseType) ? value : `${value}::text COLLATE "C"`;
  });
  // With the seed 0, a float's zero would hash as NULL does.
  return `hash_record_extended(ROW(${list(values)}), 1)`;
}
