// The fields of an export or a template, as their import reads them.
import type { WorkOptions } from '../database/database.ts';
import { preferredHeader } from '../imports/open/headers.ts';
import type { ResolvedSettings } from '../imports/settings/resolve.ts';
import { exportedNames, isHiddenField } from '../imports/versions/versioned.ts';
import { featureIdSql } from '../layers/feature-id.ts';
import { concealed, shownId } from '../layers/hidden-key.ts';
import { FEATURE, type LayerData, type RowLimit } from '../layers/layer-data.ts';
import type { Column } from '../layers/table.ts';
import type { OutputColumn } from '../tabular/export/output.ts';
import { headerKey } from '../tabular/headers.ts';
import { outputTypeOf, valueTextSql } from './column-values.ts';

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

async function fieldOfColumn(source: FieldSource, column: Column): Promise<Omit<ExportField, 'name' | 'header'>> {
  const { target } = source;
  const valueSql = valueTextSql(column);
  if (isHiddenField(target, column)) return { type: 'text', valueSql, cellOf: (key) => concealed(target.layer, key) };
  return { type: outputTypeOf(column), valueSql };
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
  const fields: ExportField[] = [];
  for (const name of exportedNames(target, settings)) {
    const column = target.table.columns.find((candidate) => candidate.name === name);
    const field = column ? await fieldOfColumn(source, column) : fieldWithoutColumn(source, name);
    fields.push({ ...field, name, header: preferredHeader(settings, name) });
  }
  return fields;
}
