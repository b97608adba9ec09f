CREATE TEMP TABLE pg_temp.qgs_refused (
  line int4,
  state text,
  message text,
  constraint_name text,
  column_name text
) ON COMMIT DROP;

-- The search visits the rows one at a time.
CREATE INDEX ON pg_temp.qgs_staged (_line);
CREATE INDEX ON pg_temp.qgs_problems (line);
