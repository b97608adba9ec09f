// The fields of an export or a template, as their import reads them.

import type { WorkOptions } from '../database/database.ts';
import { columnOf } from '../database/sql.ts';
import { preferredHeader } from '../imports/open/headers.ts';
import type { ResolvedSettings } from '../imports/settings/resolve.ts';
import { exportedNames, isHiddenField } from '../imports/versions/versioned.ts';
import { featureIdSql } from '../layers/feature-id.ts';
import { concealed, shownId } from '../layers/hidden-key.ts';
import { FEATURE, type LayerData, type RowLimit } from '../layers/layer-data.ts';
import type { Column } from '../layers/table.ts';
import { choicesOf, labelsOf, storedValues } from '../lookups/choices.ts';
import { lookupsOf } from '../lookups/find-lookups.ts';
import type { Lookup } from '../lookups/lookup.ts';
import type { OutputColumn } from '../tabular/export/output.ts';
import { headerKey } from '../tabular/headers.ts';
import { outputTypeOf, valueTextSql } from './column-values.ts';

const LONGEST_DROP_DOWN = 1000;

export interface ExportField extends OutputColumn {
  readonly name: string;
  /** A text, over the row `FEATURE`. */
  readonly valueSql: string;
  /** What is written in the place of a stored value: its label, or a hidden key encrypted. */
  cellOf?(value: string): string;
}

export interface FieldSource extends WorkOptions {
  readonly target: LayerData;
  readonly settings: ResolvedSettings;
  readonly rowLimit?: RowLimit;
}

/** For a name that the file must have, though the table has no such column. */
function fieldWithoutColumn({ target, settings }: FieldSource, name: string): Omit<ExportField, 'name' | 'header'> {
  const { featureKeys } = target.table;
  if (name !== settings.unique_id_field) return { type: 'text', valueSql: 'NULL' };
  if (featureKeys.length === 0) return { type: 'text', valueSql: '(row_number() OVER ())::text' };
  return { type: 'text', valueSql: featureIdSql(featureKeys, FEATURE), cellOf: (id) => shownId(target, id) };
}

/** What a drop-down list offers: each label, or its key where the label would be ambiguous. */
export async function dropDownOf(lookup: Lookup, options: WorkOptions): Promise<string[] | undefined> {
  if (lookup.allowsSeveral) return undefined;
  const { choices, isComplete } = await choicesOf(lookup, { ...options, limit: LONGEST_DROP_DOWN });
  if (!isComplete) return undefined;
  const keys = choices.map(({ key }) => key).filter(Boolean);
  const labels = await labelsOf(lookup, keys, options);
  return keys.map((key) => labels.get(key) ?? key);
}

/** Those of the fields' lists that can be read. */
export async function listsOf({ target, settings }: FieldSource): Promise<Map<string, Lookup>> {
  const lookups = await lookupsOf(target, settings);
  return new Map([...lookups].filter(([, lookup]) => lookup.list));
}

async function fieldOfColumn(
  source: FieldSource,
  column: Column,
  lookup?: Lookup,
): Promise<Omit<ExportField, 'name' | 'header'>> {
  const { target, rowLimit, signal, timeoutMs } = source;
  const valueSql = valueTextSql(column);
  if (isHiddenField(target, column)) return { type: 'text', valueSql, cellOf: (key) => concealed(target.layer, key) };
  if (!lookup) return { type: outputTypeOf(column), valueSql };
  const options = { signal, timeoutMs };
  const labels = await labelsOf(lookup, await storedValues(target, column, rowLimit, options), options);
  return {
    type: 'text',
    valueSql: `${columnOf(FEATURE, column)}::text`,
    cellOf: (key) => labels.get(key) ?? key,
    choices: await dropDownOf(lookup, options),
  };
}

/** Whether an import would take one of these headers for one of the fields. */
export function isAnyTaken(headers: readonly string[], fields: readonly ExportField[]): boolean {
  const taken = fields.flatMap(({ name, header }) => [name, header]).map(headerKey);
  return headers.some((header) => taken.includes(headerKey(header)));
}

export function freeHeader(candidates: readonly string[], fields: readonly ExportField[]): string {
  return candidates.find((header) => !isAnyTaken([header], fields)) ?? (candidates.at(-1) as string);
}

export async function exportFields(source: FieldSource): Promise<ExportField[]> {
  const { target, settings } = source;
  const lists = await listsOf(source);
  const fields: ExportField[] = [];
  for (const name of exportedNames(settings)) {
    const column = target.table.columns.find((candidate) => candidate.name === name);
    const field = column ? await fieldOfColumn(source, column, lists.get(name)) : fieldWithoutColumn(source, name);
    fields.push({ ...field, name, header: preferredHeader(settings, name) });
  }
  return fields;
}
