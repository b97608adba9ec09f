-- The same login from two sources is two people. src/access/owners.ts explains the values.
ALTER TABLE qgs_actions.imports ADD COLUMN login_source text NOT NULL DEFAULT 'unknown';
ALTER TABLE qgs_actions.rejected_rows ADD COLUMN login_source text NOT NULL DEFAULT 'unknown';
ALTER TABLE qgs_actions.jobs ADD COLUMN login_source text NOT NULL DEFAULT 'external';

-- A job's request says whether a local account sent it. PostgreSQL cannot look into JSON that holds the escape of a
-- NUL or of half a character, so such escapes are made harmless first.
UPDATE qgs_actions.jobs SET login_source = 'local'
WHERE regexp_replace(request::text, E'\\\\u(0000|d[89a-f]..)', E'\\\\u0020', 'gi')::json #>> '{caller,identity,local}' = 'true';
