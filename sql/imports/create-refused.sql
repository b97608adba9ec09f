DROP TABLE IF EXISTS pg_temp.qgs_refused;
CREATE TEMP TABLE pg_temp.qgs_refused (
  line int4,
  state text,
  message text,
  constraint_name text,
  column_name text,
  schema_name text,
  table_name text,
  type_name text
) ON COMMIT DROP;

-- The search visits the rows one at a time.
CREATE INDEX IF NOT EXISTS qgs_staged_line ON pg_temp.qgs_staged (_line);
CREATE INDEX IF NOT EXISTS qgs_problems_line ON pg_temp.qgs_problems (line);
