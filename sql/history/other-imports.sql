-- The imports, other than $1, that still stand and may have written to the tables $2. Those recorded alike are grouped.
SELECT c.oid, i.key_columns, i.fingerprint_columns, i.hidden_columns,
  i.imported_at > own.imported_at AS "isLater", array_agg(i.id::text) AS ids
FROM {{imports}} own
JOIN {{imports}} i ON i.id <> own.id AND i.undone_at IS NULL AND cardinality(i.key_columns) > 0
JOIN pg_namespace n ON n.nspname = i.table_schema::name
JOIN pg_class c ON c.relnamespace = n.oid AND c.relname = i.table_name::name
WHERE own.id = $1
  AND (c.oid = ANY ($2::oid[]) OR c.relkind = 'v' OR c.oid IN (SELECT inhrelid FROM pg_inherits))
GROUP BY 1, 2, 3, 4, 5
