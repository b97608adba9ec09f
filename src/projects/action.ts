export type Scope = 'project' | 'layer' | 'feature';

export type Callback =
  { method: 'zoom' } | { method: 'select'; layerId: string } | { method: 'redraw'; layerId: string };

export interface InputDefinition {
  type: 'number' | 'integer' | 'boolean' | 'date' | 'string';
  title?: string;
  /** ISO text for a `date`. */
  minimum?: number | string;
  maximum?: number | string;
  enum?: (string | number)[];
  pattern?: string;
  free_text?: boolean;
  required?: boolean;
}

export interface Rule {
  criteria_type: 'not_null' | 'format' | 'valid';
  code: string;
  label: string;
  description?: string;
  condition: string;
  join_table?: string;
  severity: 'error' | 'warning';
}

/** How a file is to be read. An action sets these, and a request may too. */
export interface FileOptions {
  /** Field -> header name or names. Also maps `longitude`, `latitude`, `wkt` and `latlon`. */
  columns?: Record<string, string | string[]>;
  source_srid?: number;
  encoding?: string;
  delimiter?: string;
  decimal?: '.' | ',';
  date_format?: string;
  sheet?: string | number;
}

/** As the action file gives them. Without `target_fields`, the module's tables supply what is left out. */
export interface ImportSettings extends FileOptions {
  layer?: string;
  target_fields?: string[];
  geometry_source?: 'lonlat' | 'wkt' | 'none';
  unique_id_field?: string;
  duplicate_check_fields?: string[];
  import_type?: 'insert' | 'update' | 'upsert';
  rules?: Rule[];
  parent_field?: string;
  within_feature?: boolean;
  allow_partial?: boolean;
}

export interface Action {
  name: string;
  title: string;
  description?: string;
  type: 'sql' | 'validate' | 'import';
  scope: Scope;
  /** Layer ids, each one in the project. Empty at project scope. */
  layers: string[];
  icon?: string;
  confirm?: string;
  geometry?: 'point' | 'line' | 'polygon' | 'box' | 'circle' | 'freehand';
  options: Record<string, unknown>;
  inputs: Record<string, InputDefinition>;
  /** As written, in either dialect. */
  style?: Record<string, unknown>;
  callbacks: Callback[];
  /** The function to call in place of `public.lizmap_get_data`. */
  function?: { schema: string; name: string };
  /** Shared settings are already looked up. Absent: those of the module's tables. */
  import?: ImportSettings;
  lizmap_user_groups?: string[];
  lizmap_user?: string[];
  /** Keys that we do not know, kept for the editor's scripts. */
  extra: Record<string, unknown>;
}

/** The keys of the parameter object that no option or input may set. */
export const BUILT_IN_PARAMETERS: readonly string[] = [
  'lizmap_repository',
  'lizmap_project',
  'action_name',
  'action_scope',
  'layer_name',
  'layer_schema',
  'layer_table',
  'feature_id',
  'map_center',
  'map_extent',
  'wkt',
  'user_login',
  'import_id',
];
