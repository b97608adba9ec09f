-- The checks of the table $1, then its primary key, then its unique keys. Only a check has a condition.
SELECT
  k.conname::text AS name,
  pg_get_expr(k.conbin, k.conrelid, true) AS condition,
  ARRAY(
    SELECT a.attname::text
    FROM pg_attribute a
    WHERE a.attrelid = k.conrelid AND a.attnum = ANY (k.conkey)
    ORDER BY a.attnum
  ) AS columns
FROM pg_constraint k
WHERE k.conrelid = $1 AND k.contype IN ('p', 'u', 'c')
ORDER BY k.contype, k.conname
