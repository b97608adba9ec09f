CREATE TABLE lizmap_import_module.import_csv_destination_tables (
  id serial PRIMARY KEY,
  table_schema text NOT NULL,
  table_name text NOT NULL,
  lizmap_repository text NOT NULL,
  lizmap_project text NOT NULL,
  target_fields text[] NOT NULL,
  geometry_source text NOT NULL DEFAULT 'lonlat' CHECK (geometry_source IN ('lonlat', 'wkt', 'none')),
  unique_id_field text,
  duplicate_check_fields text[],
  import_type text NOT NULL DEFAULT 'insert' CHECK (import_type IN ('insert', 'update', 'upsert')),
  UNIQUE (table_schema, table_name, lizmap_repository, lizmap_project)
);
