-- The indexes of the table $1 that enforce nothing, and that this role can drop and make again just as they are.
SELECT format('DROP INDEX %s', i.indexrelid::regclass) AS drop,
  concat_ws(E';\n',
    format('SET LOCAL default_tablespace = %L', coalesce(space.spcname, '')),
    pg_get_indexdef(i.indexrelid),
    'COMMENT ON INDEX ' || i.indexrelid::regclass || ' IS ' || quote_literal(obj_description(i.indexrelid, 'pg_class')),
    CASE WHEN i.indisclustered THEN format('ALTER TABLE %s CLUSTER ON %I', i.indrelid::regclass, index.relname) END,
    (SELECT string_agg(format('ALTER INDEX %s ALTER COLUMN %s SET STATISTICS %s', i.indexrelid::regclass, attnum, attstattarget), E';\n')
     FROM pg_attribute WHERE attrelid = i.indexrelid AND attstattarget >= 0),
    'SET LOCAL default_tablespace = DEFAULT') AS create
FROM pg_index i
JOIN pg_class index ON index.oid = i.indexrelid
JOIN pg_class owner ON owner.oid = i.indrelid
LEFT JOIN pg_tablespace space ON space.oid = index.reltablespace
WHERE i.indrelid = $1 AND i.indisvalid AND NOT i.indisunique AND NOT i.indisexclusion AND NOT index.relispartition
  AND pg_has_role(owner.relowner, 'USAGE') AND has_schema_privilege(index.relnamespace, 'CREATE')
  AND (space.oid IS NULL OR has_tablespace_privilege(space.oid, 'CREATE'))
  AND NOT EXISTS (SELECT FROM pg_depend WHERE refclassid = 'pg_class'::regclass AND refobjid = i.indexrelid)
  AND NOT EXISTS (
    SELECT FROM pg_depend WHERE classid = 'pg_class'::regclass AND objid = i.indexrelid AND deptype IN ('e', 'x'))
ORDER BY i.indexrelid
