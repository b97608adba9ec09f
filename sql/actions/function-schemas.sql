-- The schemas that have a function named $1 which can be called with one json.
SELECT n.nspname::text AS schema
FROM pg_proc p
JOIN pg_namespace n ON n.oid = p.pronamespace
WHERE p.proname = $1::name
  AND p.pronargs - p.pronargdefaults <= 1
  AND p.proargtypes[0] IN ('json'::regtype, 'anyelement'::regtype)
