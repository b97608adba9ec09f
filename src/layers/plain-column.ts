import type { Column } from './table.ts';

/** A column that the catalog does not describe: it has a type, and no constraint or default. */
export function plainColumn(name: string, baseType: string, castType: string): Column {
  return {
    name,
    baseType,
    castType,
    modifier: -1,
    isDomain: false,
    isNestedDomain: false,
    notNull: false,
    hasDefault: false,
    isSerial: false,
    isAlwaysIdentity: false,
    isGenerated: false,
  };
}
