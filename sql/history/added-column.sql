-- What the rows of the table $1 were given when its column $2 was added.
SELECT format_type(a.atttypid, a.atttypmod) AS type,
  -- PostgreSQL keeps that value, in each partition, until the table is next rewritten.
  ARRAY(SELECT DISTINCT (p.attmissingval::text::text[])[1] FROM pg_attribute p
        WHERE p.attrelid IN (SELECT a.attrelid UNION SELECT relid FROM pg_partition_tree(a.attrelid))
          AND p.attname = a.attname AND p.atthasmissing) AS "firstValues",
  coalesce(pg_get_expr(d.adbin, d.adrelid), pg_get_expr(t.typdefaultbin, 0)) AS "default",
  a.attidentity <> '' OR EXISTS (
    SELECT FROM regexp_matches(coalesce(d.adbin, t.typdefaultbin)::text, ':(?:op)?funcid (\d+)', 'g') AS called
    JOIN pg_proc ON pg_proc.oid = called[1]::oid AND provolatile = 'v') AS "isVolatile",
  coalesce(d.xmin, a.xmin)::text AS "addedIn"
FROM pg_attribute a
JOIN pg_type t ON t.oid = a.atttypid
LEFT JOIN pg_attrdef d ON d.adrelid = a.attrelid AND d.adnum = a.attnum
WHERE a.attrelid = $1 AND a.attname = $2
