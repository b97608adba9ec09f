-- What an import needs of the database, besides rights on its target.
SELECT
  has_database_privilege(current_database(), 'CREATE') AS "mayCreate",
  has_database_privilege(current_database(), 'TEMP') AS "mayUseTemp",
  NOT EXISTS (
    SELECT
    FROM pg_class c
    JOIN pg_namespace n ON n.oid = c.relnamespace
    WHERE n.nspname = 'qgs_actions'
      AND c.relkind = 'r'
      AND NOT (has_schema_privilege(n.oid, 'USAGE') AND has_table_privilege(c.oid, 'INSERT'))
  ) AS "mayWrite"
