-- Brings a session to the state that all our SQL expects.
RESET ALL;
RESET ROLE;
DISCARD TEMP;
SET DateStyle = 'ISO';

-- PostGIS may lie in a schema outside the search path. It goes last, so that no name changes its meaning.
SELECT set_config('search_path', concat_ws(', ', nullif(current_setting('search_path'), ''), quote_ident(n.nspname)), false)
FROM pg_extension e JOIN pg_namespace n ON n.oid = e.extnamespace
WHERE e.extname = 'postgis' AND n.nspname <> ALL (current_schemas(true));
