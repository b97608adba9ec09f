CREATE SCHEMA IF NOT EXISTS qgs_actions;

CREATE TABLE qgs_actions.migrations (
  version integer PRIMARY KEY,
  applied_at timestamptz NOT NULL DEFAULT now()
);

CREATE TABLE qgs_actions.imports (
  id uuid PRIMARY KEY,
  repository text NOT NULL,
  project text NOT NULL,
  action text NOT NULL,
  -- The layer that was clicked, if any, and the one that was written to.
  action_layer_id text,
  layer_id text NOT NULL,
  table_schema text NOT NULL,
  table_name text NOT NULL,
  login text NOT NULL,
  imported_at timestamptz NOT NULL DEFAULT clock_timestamp(),
  file_name text NOT NULL,
  file_bytes bigint NOT NULL,
  file_checksum text NOT NULL,
  report jsonb NOT NULL,
  key_columns text[] NOT NULL,
  -- The columns under each fingerprint, and those in each previous value.
  fingerprint_columns text[] NOT NULL,
  previous_columns text[] NOT NULL,
  undone_at timestamptz,
  undone_by text
);
CREATE INDEX ON qgs_actions.imports (repository, project, imported_at);

-- The rows that an import wrote, some thousands to a record. `previous` is null for inserted rows.
CREATE TABLE qgs_actions.import_rows (
  import_id uuid NOT NULL REFERENCES qgs_actions.imports ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED,
  part integer NOT NULL,
  keys text[] NOT NULL,
  fingerprints bigint[] NOT NULL,
  previous text[]
);
CREATE INDEX ON qgs_actions.import_rows (import_id);
-- Compressing them would cost an import more time than the space is worth.
ALTER TABLE qgs_actions.import_rows
  ALTER keys SET STORAGE EXTERNAL, ALTER fingerprints SET STORAGE EXTERNAL, ALTER previous SET STORAGE EXTERNAL;

-- A CSV file of rejected rows, in gzipped parts.
CREATE TABLE qgs_actions.rejected_rows (
  id uuid NOT NULL,
  part integer NOT NULL,
  repository text NOT NULL,
  project text NOT NULL,
  action text NOT NULL,
  login text NOT NULL,
  expires_at timestamptz NOT NULL,
  data bytea NOT NULL,
  PRIMARY KEY (id, part)
);
CREATE INDEX ON qgs_actions.rejected_rows (expires_at);
ALTER TABLE qgs_actions.rejected_rows ALTER data SET STORAGE EXTERNAL;
