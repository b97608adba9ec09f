import { columnOf } from '../../database/sql.ts';
import { featureIdSql } from '../../layers/feature-id.ts';
import { hasHiddenKey } from '../../layers/hidden-key.ts';
import { shownColumns } from '../../layers/layer-data.ts';
import type { Plan } from '../plan/plan.ts';
import { STORED } from '../work-tables.ts';

/** What users call a stored row: its `unique_id_field`, else the one field on which rows meet, else its key. */
export function storedIdSql({ target, settings }: Plan): string {
  const { unique_id_field, duplicate_check_fields = [] } = settings;
  const { featureKeys } = target.table;
  const onlyName = (names: string[]): string | undefined => (names.length === 1 ? names[0] : undefined);
  const names = [unique_id_field, onlyName(duplicate_check_fields), onlyName(featureKeys.map(({ name }) => name))];
  const shown = shownColumns(target);
  const [column] = names.flatMap((name) => shown.find((candidate) => candidate.name === name) ?? []);
  if (column) return columnOf(STORED, column);
  return hasHiddenKey(target) ? 'NULL::text' : `(${featureIdSql(featureKeys, STORED)})`;
}
