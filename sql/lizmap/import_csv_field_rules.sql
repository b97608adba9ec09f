CREATE TABLE lizmap_import_module.import_csv_field_rules (
  id serial PRIMARY KEY,
  target_table_schema text NOT NULL,
  target_table_name text NOT NULL,
  lizmap_repository text,
  lizmap_project text,
  criteria_type text NOT NULL CHECK (criteria_type IN ('not_null', 'format', 'valid')),
  code text NOT NULL,
  label text NOT NULL,
  description text,
  condition text NOT NULL,
  join_table text
);
