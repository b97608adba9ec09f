-- Whether the table $1 can gain a column without harm to what depends on its present ones.
WITH RECURSIVE family(oid) AS (
  SELECT $1::oid
  UNION
  SELECT inhrelid FROM family JOIN pg_inherits ON inhparent = family.oid
),
-- The code of the triggers, less its comments and the uses of a whole row that take any columns.
trigger_code AS (
  SELECT l.lanname AS language, regexp_replace(
    p.prosrc,
    '--[^\n]*|\mcount\s*\(\s*\*\s*\)|\m(new|old)\s*\.\s*["\w]|\mreturn\s+(new|old|coalesce\s*\(\s*(new|old)\s*,\s*(new|old)\s*\))\s*;'
      || '|\m(to_jsonb?|row_to_json|hstore)\s*\(\s*(new|old)(\s*\.\s*\*)?\s*\)|\m(new|old)\s+is\s+(not\s+)?distinct\s+from\s+(new|old)\M',
    '', 'gi') AS code
  FROM family
  JOIN pg_trigger t ON t.tgrelid = family.oid AND NOT t.tgisinternal
  JOIN pg_proc p ON p.oid = t.tgfoid
  JOIN pg_language l ON l.oid = p.prolang
)
SELECT NOT c.relispartition AND c.reloftype = 0
  -- A trigger that copies a whole row, such as INSERT INTO log SELECT now(), NEW.*, would have a value too many.
  AND NOT EXISTS (
    SELECT FROM trigger_code
    WHERE language NOT IN ('c', 'internal')
      AND (language <> 'plpgsql' OR code ~* '\m(new|old)\M|(\.|,|\mselect|\mreturning)\s*\*'))
  -- A function that returns rows of the table would have a value too few.
  AND NOT EXISTS (SELECT FROM pg_proc WHERE prorettype = c.reltype)
  -- Logical replication stops until the subscriber has the column too.
  AND NOT EXISTS (SELECT FROM pg_publication_tables WHERE schemaname = n.nspname AND tablename = c.relname) AS "mayAdd"
FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
WHERE c.oid = $1
