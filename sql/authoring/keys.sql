-- The primary key of the table $1, then its unique keys.
SELECT
  ARRAY(
    SELECT a.attname::text
    FROM pg_attribute a
    WHERE a.attrelid = k.conrelid AND a.attnum = ANY (k.conkey)
    ORDER BY a.attnum
  ) AS columns
FROM pg_constraint k
WHERE k.conrelid = $1 AND k.contype IN ('p', 'u')
ORDER BY k.contype, k.conname
