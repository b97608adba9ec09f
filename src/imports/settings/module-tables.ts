import type { Queryable } from '../../database/database.ts';
import { tableExists } from '../../database/install.ts';
import type { ImportSettings, Rule } from '../../projects/action.ts';
import type { Project } from '../../projects/project.ts';

type Nullable<T> = { [Key in keyof T]?: T[Key] | null };
type ModuleSettings = Pick<
  ImportSettings,
  'target_fields' | 'geometry_source' | 'unique_id_field' | 'duplicate_check_fields' | 'import_type'
>;

export interface Destination {
  schema: string;
  table: string;
  settings: ModuleSettings;
}

/** Rows are read as JSON, because older installations lack some columns. */
async function moduleRows<Row>(database: Queryable, table: string, where: string, values: string[]): Promise<Row[]> {
  if (!(await tableExists(database, 'lizmap_import_module', table))) return [];
  const { rows } = await database.query<{ row: Row }>(
    `SELECT to_jsonb(m.*) AS row FROM lizmap_import_module.${table} m WHERE ${where} ORDER BY m.id`,
    values,
  );
  return rows.map(({ row }) => row);
}

export async function moduleDestinations(database: Queryable, project: Project): Promise<Destination[]> {
  const rows = await moduleRows<Nullable<ModuleSettings> & { table_schema: string; table_name: string }>(
    database,
    'import_csv_destination_tables',
    'lizmap_repository = $1 AND lizmap_project = $2',
    [project.repository, project.name],
  );
  return rows.map((row) => ({
    schema: row.table_schema,
    table: row.table_name,
    settings: {
      target_fields: row.target_fields ?? undefined,
      geometry_source: row.geometry_source || undefined,
      unique_id_field: row.unique_id_field || undefined,
      duplicate_check_fields: row.duplicate_check_fields ?? undefined,
      import_type: row.import_type || undefined,
    },
  }));
}

export async function moduleRules(
  database: Queryable,
  project: Project,
  table: { schema: string; name: string },
): Promise<Rule[]> {
  const rows = await moduleRows<Nullable<Rule> & { id: number }>(
    database,
    'import_csv_field_rules',
    `target_table_schema = $1 AND target_table_name = $2
     AND coalesce(nullif(to_jsonb(m.*) ->> 'lizmap_repository', ''), $3) = $3
     AND coalesce(nullif(to_jsonb(m.*) ->> 'lizmap_project', ''), $4) = $4`,
    [table.schema, table.name, project.repository, project.name],
  );
  return rows.map((row) => ({
    criteria_type: row.criteria_type ?? 'valid',
    code: row.code || `rule_${row.id}`,
    label: row.label ?? undefined,
    description: row.description ?? undefined,
    condition: row.condition ?? '',
    join_table: row.join_table || undefined,
    severity: 'error',
  }));
}
