-- Whether each relation, named by the schemas $1 and the names $2, takes from this role what an undo sends it.
-- In pg_relation_is_updatable, the bit 16 is for DELETE, 8 for INSERT and 4 for UPDATE.
SELECT wanted.schema, wanted.name,
  commands & 16 > 0 AND has_table_privilege(c.oid, 'DELETE') AS "mayDelete",
  commands & 8 > 0 AND has_any_column_privilege(c.oid, 'INSERT') AS "mayInsert",
  commands & 4 > 0 AND has_any_column_privilege(c.oid, 'UPDATE') AS "mayUpdate"
FROM (SELECT DISTINCT * FROM unnest($1::text[], $2::text[]) AS given(schema, name)) AS wanted
JOIN pg_namespace n ON n.nspname = wanted.schema::name
JOIN pg_class c ON c.relnamespace = n.oid AND c.relname = wanted.name::name
CROSS JOIN pg_relation_is_updatable(c.oid, true) AS commands
