ALTER TABLE qgs_actions.imports
  -- The columns that a view does not show of the table under it. Fingerprints and previous values end with them.
  ADD hidden_columns text[],
  -- Some written rows could not be found again by their keys, so the import cannot be undone.
  ADD has_lost_rows boolean NOT NULL DEFAULT false;

ALTER TABLE qgs_actions.import_rows
  ADD id bigint GENERATED ALWAYS AS IDENTITY,
  -- The import deleted these rows. They have previous values, and no fingerprints.
  ADD is_deleted boolean NOT NULL DEFAULT false;

-- Earlier imports have no fingerprint for such rows. In a table, the editor's function may have deleted a few new ones.
UPDATE qgs_actions.imports i SET has_lost_rows = true
WHERE EXISTS (
  SELECT FROM qgs_actions.import_rows r
  WHERE r.import_id = i.id AND array_position(r.fingerprints, NULL) IS NOT NULL AND (
    r.previous IS NOT NULL
    OR EXISTS (SELECT FROM pg_views WHERE schemaname = i.table_schema AND viewname = i.table_name)
    OR NOT EXISTS (SELECT FROM qgs_actions.import_rows other
                   WHERE other.import_id = i.id AND array_remove(other.fingerprints, NULL) <> '{}')));

-- Imports that were rejected or that failed. They wrote nothing, so they are not among the imports.
CREATE TABLE qgs_actions.rejected_runs (
  id uuid PRIMARY KEY,
  repository text NOT NULL,
  project text NOT NULL,
  action text NOT NULL,
  action_layer_id text,
  layer_id text NOT NULL,
  login text NOT NULL,
  login_source text NOT NULL,
  rejected_at timestamptz NOT NULL DEFAULT clock_timestamp(),
  file_name text NOT NULL,
  file_bytes bigint NOT NULL,
  file_checksum text NOT NULL,
  code text NOT NULL,
  -- A message, as JSON.
  detail text NOT NULL,
  -- Null where the run failed before it had a report.
  rows integer,
  invalid integer
);
CREATE INDEX ON qgs_actions.rejected_runs (repository, project, rejected_at);

-- The roles that record imports need no new grant to record these.
DO $$
DECLARE
  granted record;
BEGIN
  FOR granted IN
    SELECT privilege_type, CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END AS role
    FROM pg_class, aclexplode(relacl) WHERE oid = 'qgs_actions.imports'::regclass
  LOOP
    EXECUTE format('GRANT %s ON qgs_actions.rejected_runs TO %s', granted.privilege_type, granted.role);
  END LOOP;
END $$;

-- What an update changes: one JSON text on each line, in parts. Those of a validation have no import, and expire.
CREATE TABLE qgs_actions.changes (
  id uuid NOT NULL,
  part integer NOT NULL,
  import_id uuid REFERENCES qgs_actions.imports ON DELETE CASCADE,
  repository text NOT NULL,
  project text NOT NULL,
  action text NOT NULL,
  login text NOT NULL,
  login_source text NOT NULL,
  expires_at timestamptz,
  entries text NOT NULL,
  PRIMARY KEY (id, part)
);
CREATE INDEX ON qgs_actions.changes (import_id);
CREATE INDEX ON qgs_actions.changes (expires_at);
