-- Each staged row's key, and the key of another staged row that it needs: the table has no such row yet.
DROP TABLE IF EXISTS pg_temp.qgs_references;
CREATE TEMP TABLE pg_temp.qgs_references ON COMMIT DROP AS
SELECT staged._line AS line, {{isValid}} AS is_valid, {{key}} AS key,
  CASE WHEN {{refers}} AND NOT {{isStored}} THEN {{reference}} END AS needed_key
FROM pg_temp.qgs_staged AS staged;
CREATE INDEX ON pg_temp.qgs_references (needed_key);
ANALYZE pg_temp.qgs_references;
