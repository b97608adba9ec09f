-- The foreign keys that refer to one of the tables $1, to a table above it, or to a partition or child of it.
WITH RECURSIVE
  below(oid) AS (SELECT unnest($1::oid[]) UNION SELECT inhrelid FROM below JOIN pg_inherits ON inhparent = below.oid),
  above(oid) AS (
    SELECT unnest($1::oid[])
    UNION
    SELECT inhparent FROM above JOIN pg_inherits ON inhrelid = above.oid
    -- A foreign key covers a table's partitions, but not the tables that merely inherit from it.
    JOIN pg_class parent ON parent.oid = inhparent AND parent.relkind = 'p')
SELECT k.conname::text AS constraint, n.nspname::text AS schema, c.relname::text AS name,
  array_append(ARRAY(SELECT relid::oid FROM pg_partition_tree(k.conrelid) WHERE level > 0), k.conrelid) AS "theirTables",
  array_append(ARRAY(SELECT relid::oid FROM pg_partition_tree(k.confrelid) WHERE level > 0), k.confrelid) AS "ourTables",
  k.conrelid IN (SELECT oid FROM below UNION SELECT oid FROM above) AS "isFromBaseTable",
  k.confdeltype::text AS "onDelete", k.confupdtype::text AS "onUpdate",
  has_schema_privilege(n.oid, 'USAGE') AND has_table_privilege(c.oid, 'SELECT') AS "mayRead",
  row_security_active(c.oid) AS "hidesRows",
  EXISTS (SELECT FROM pg_constraint u
          WHERE u.conrelid = k.conrelid AND u.contype IN ('p', 'u') AND u.conkey <@ k.conkey) AS "isOneToOne",
  (SELECT json_agg(json_build_object('theirs', theirs.attname, 'ours', ours.attname))
   FROM unnest(k.conkey, k.confkey) AS pair(their_number, our_number)
   JOIN pg_attribute theirs ON theirs.attrelid = k.conrelid AND theirs.attnum = pair.their_number
   JOIN pg_attribute ours ON ours.attrelid = k.confrelid AND ours.attnum = pair.our_number) AS pairs
FROM pg_constraint k
JOIN pg_class c ON c.oid = k.conrelid
JOIN pg_namespace n ON n.oid = c.relnamespace
WHERE k.contype = 'f' AND k.conparentid = 0 AND k.confrelid IN (SELECT oid FROM below UNION SELECT oid FROM above)
ORDER BY k.oid
