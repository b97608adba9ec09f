// Cells of a field that takes several values.
import type { Column } from '../layers/table.ts';
import { ARRAY_SYNTAX, quotedMember } from '../tabular/values/compounds.ts';

/** The items of a list as PostgreSQL, JSON or QGIS write it. Undefined for any other text. */
export function listedItems(cell: string): string[] | undefined {
  if (!/^[{[(]/.test(cell)) return undefined;
  return ARRAY_SYNTAX.parse(cell)?.members.map(({ text }) => text.trim());
}

/** Labels often hold commas, so those separate items only where nothing else does. */
export function itemsOf(cell: string): string[] {
  const items = listedItems(cell) ?? cell.split(/[;|\n]/.test(cell) ? /[;|\n]/ : ',');
  return items.map((item) => item.trim()).filter(Boolean);
}

/** As QGIS stores them in a column of this type. */
export function storedList(keys: readonly string[], { baseType }: Column): string {
  const items = keys.map((key) => (/^(0|-?[1-9]\d*)$/.test(key) ? key : undefined));
  if (baseType.startsWith('json')) return `[${keys.map((key, at) => items[at] ?? JSON.stringify(key)).join(',')}]`;
  return `{${keys.map((key, at) => items[at] ?? quotedMember(key)).join(',')}}`;
}
