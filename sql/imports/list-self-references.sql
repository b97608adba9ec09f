-- The foreign keys by which rows of one of the tables $1 refer to rows of the same table.
SELECT k.conname::text AS name, k.connamespace::regnamespace::text AS schema, k.condeferrable AS "isDeferrable",
  k.conrelid AS relation,
  ARRAY(SELECT attname::text FROM unnest(k.conkey) WITH ORDINALITY AS key(number, place)
        JOIN pg_attribute ON attrelid = k.conrelid AND attnum = number ORDER BY place) AS referring,
  ARRAY(SELECT attname::text FROM unnest(k.confkey) WITH ORDINALITY AS key(number, place)
        JOIN pg_attribute ON attrelid = k.confrelid AND attnum = number ORDER BY place) AS referred
FROM pg_constraint k
WHERE k.contype = 'f' AND k.conrelid = ANY ($1::oid[]) AND k.confrelid = k.conrelid
