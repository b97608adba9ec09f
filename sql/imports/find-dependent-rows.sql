-- The valid rows that need a row which is left out, directly or through others.
WITH RECURSIVE dependent AS (
  SELECT line, key
  FROM pg_temp.qgs_references AS referring
  WHERE is_valid AND needed_key IS NOT NULL
    AND NOT EXISTS (
      SELECT FROM pg_temp.qgs_references AS referred WHERE referred.key = referring.needed_key AND referred.is_valid)
  UNION
  SELECT referring.line, referring.key
  FROM dependent,
    LATERAL (SELECT * FROM pg_temp.qgs_references WHERE needed_key = dependent.key AND is_valid OFFSET 0) AS referring
)
SELECT line FROM dependent
