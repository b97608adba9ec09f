// The values that a field allows, and the labels by which people know them.
import type { Database } from '../database/database.ts';
import type { LayerData } from '../layers/layer-data.ts';
import type { Column } from '../layers/table.ts';
import type { Wording } from '../messages/phrase.ts';

/** The alias of a row of the lookup table. */
export const CHOICE = 'choice';
/** The alias of the row that is being filled in, in a `RowFilter`. */
export const FORM_ROW = 'form_row';

/** One value of a list, as a user sees it. */
export interface Choice {
  key: string;
  label: string;
}

export interface Entry {
  /** Empty for the entry that stands for no value. */
  readonly key: string;
  /** The first is shown. The others only match. */
  readonly labels: readonly (string | null)[];
}

export interface FixedList {
  readonly kind: 'fixed';
  readonly entries: readonly Entry[];
}

/** A filter that depends on the row being filled in, through `current_value` or `@current_geometry`. */
export interface RowFilter {
  readonly expression: string;
  /** Over `CHOICE` and `FORM_ROW`. */
  readonly sql: string;
  /** What it reads of each, with the geometry. */
  readonly choiceColumns: readonly Column[];
  readonly formColumns: readonly Column[];
}

export interface TableList {
  readonly kind: 'table';
  readonly database: Database;
  /** A subquery of the rows that are offered to this user. */
  readonly rowsSql: string;
  readonly key: Column;
  /** Texts over `CHOICE`. Those that the user may not see are left out. */
  readonly labelsSql: readonly string[];
  readonly rowFilter?: RowFilter;
  /** Keys are still checked, but never shown. */
  readonly hidesKeys: boolean;
}

export interface Lookup {
  readonly target: LayerData;
  readonly column: Column;
  /** A sentence that says where the list comes from. */
  readonly source: Wording;
  /** Absent when it cannot be read. */
  readonly list?: FixedList | TableList;
  readonly allowsSeveral: boolean;
  /** Of a cell that the list does not settle. */
  readonly severity: 'error' | 'warning';
  /** A value that is not on the list is left to the column's type and to the table's constraints. */
  readonly isOpen: boolean;
  /** Why a part of it is not applied, in whole sentences. */
  readonly gaps: readonly Wording[];
}

export function labelOf({ key, labels }: Entry): string {
  return labels.find(Boolean) ?? key;
}

export function hidesKeys({ list }: Lookup): boolean {
  return list?.kind === 'table' && list.hidesKeys;
}

export function rowFilterOf({ list }: Lookup): RowFilter | undefined {
  return list?.kind === 'table' ? list.rowFilter : undefined;
}

/** Where keys are hidden, the label stands in for the key, and an entry without one is not shown. */
export function shownChoices(lookup: Lookup, entries: readonly Entry[]): Choice[] {
  if (!hidesKeys(lookup)) return entries.map((entry) => ({ key: entry.key, label: labelOf(entry) }));
  const labelled = entries.filter(({ labels }) => labels.some(Boolean));
  return labelled.map((entry) => ({ key: labelOf(entry), label: labelOf(entry) }));
}
