-- Each cause for which rows were refused, with the columns that it is about. $1 is the layer's table or view.
SELECT cause.state, cause.constraint_name, cause.column_name,
  bool_or(EXISTS (
    SELECT FROM pg_constraint WHERE conrelid = relation.oid AND conname::text = constraint_name AND condeferrable
      AND contype IN ('u', 'p', 'x'))) AS "isDeferrable",
  coalesce(array_agg(DISTINCT about.attname::text) FILTER (WHERE about.attname IS NOT NULL), '{}') AS columns
FROM (SELECT DISTINCT state, constraint_name, column_name, schema_name, table_name, type_name FROM pg_temp.qgs_refused) AS cause
LEFT JOIN (pg_class AS relation JOIN pg_namespace AS n ON n.oid = relation.relnamespace)
  ON relation.relname::text = cause.table_name AND n.nspname::text = cause.schema_name
LEFT JOIN LATERAL (
  -- The columns of the constraint or the index.
  SELECT attname FROM pg_attribute
  WHERE attrelid = relation.oid AND attnum IN (
    SELECT unnest(conkey) FROM pg_constraint WHERE conrelid = relation.oid AND conname::text = cause.constraint_name
    UNION
    SELECT unnest(indkey::int2[])
    FROM pg_index JOIN pg_class AS index ON index.oid = indexrelid
    WHERE indrelid = relation.oid AND index.relname::text = cause.constraint_name)
  UNION
  -- The columns of the domain.
  SELECT attname FROM pg_attribute JOIN pg_type ON pg_type.oid = atttypid
  WHERE attrelid = $1 AND typname::text = cause.type_name
  UNION
  -- A failed check without a name is that of a partition. These columns choose the partition.
  SELECT attname FROM pg_partitioned_table JOIN pg_attribute ON attrelid = partrelid AND attnum = ANY (partattrs::int2[])
  WHERE cause.state = '23514' AND cause.constraint_name = ''
    AND partrelid = CASE relation.relkind WHEN 'p' THEN relation.oid
                    ELSE (SELECT inhparent FROM pg_inherits WHERE inhrelid = relation.oid LIMIT 1) END
) AS about ON true
GROUP BY cause.state, cause.constraint_name, cause.column_name
ORDER BY cause.state, cause.constraint_name, cause.column_name
