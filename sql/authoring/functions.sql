-- The functions of the schema $1 that can be called with one json, and whether our role may call them.
SELECT
  p.proname::text AS name,
  quote_ident(current_user) AS role,
  has_function_privilege(p.oid, 'EXECUTE') AND has_schema_privilege(n.oid, 'USAGE') AS "mayRun"
FROM pg_proc p
JOIN pg_namespace n ON n.oid = p.pronamespace
WHERE n.nspname::text = $1
  AND p.pronargs - p.pronargdefaults <= 1
  AND p.proargtypes[0] = 'json'::regtype
