-- Uploads that are kept for review. Columns of JSON are text, which can hold the escape of any character.
CREATE TABLE qgs_actions.drafts (
  id uuid PRIMARY KEY,
  repository text NOT NULL,
  project text NOT NULL,
  login text NOT NULL,
  login_source text NOT NULL,
  -- The layer that takes the rows.
  layer_id text NOT NULL,
  -- The call, and its sender without credentials.
  request text NOT NULL,
  file_name text NOT NULL,
  file_bytes bigint NOT NULL,
  file_checksum text NOT NULL,
  edits text NOT NULL DEFAULT '[]',
  edit_count integer NOT NULL DEFAULT 0,
  revision integer NOT NULL DEFAULT 1,
  status text NOT NULL CHECK (status IN ('open', 'pending', 'importing', 'imported', 'rejected')),
  created_at timestamptz NOT NULL DEFAULT clock_timestamp(),
  updated_at timestamptz NOT NULL DEFAULT clock_timestamp(),
  expires_at timestamptz NOT NULL,

  -- The latest check of this revision: when it stops counting, and what it found.
  checked_until timestamptz,
  findings text,
  digest text,

  submitted_at timestamptz,
  -- Of the changes that were sent for approval, or that an approver has read since.
  shown_digest text,
  decided_by text,
  comment text,

  -- While it is importing: which run has it, and the status that it had before.
  claim uuid,
  former_status text,
  heartbeat_at timestamptz,
  progress text,
  is_cancelled boolean NOT NULL DEFAULT false,
  -- How the latest import ended.
  outcome text
);
CREATE INDEX ON qgs_actions.drafts (repository, project);
CREATE INDEX ON qgs_actions.drafts (login);
CREATE INDEX ON qgs_actions.drafts (expires_at);

CREATE TABLE qgs_actions.draft_parts (
  draft_id uuid NOT NULL REFERENCES qgs_actions.drafts ON DELETE CASCADE,
  part integer NOT NULL,
  data bytea NOT NULL,
  PRIMARY KEY (draft_id, part)
);
ALTER TABLE qgs_actions.draft_parts ALTER data SET STORAGE EXTERNAL;

ALTER TABLE qgs_actions.imports
  -- The key of the feature that was clicked.
  ADD feature_id text,
  -- What was changed in the draft, as JSON. The checksum is that of the file without these.
  ADD edits text,
  ADD edit_count integer NOT NULL DEFAULT 0,
  ADD approved_by text,
  ADD approval_comment text;

ALTER TABLE qgs_actions.rejected_runs ADD feature_id text;

-- The roles that keep jobs need no new grant to keep drafts.
DO $$
DECLARE
  granted record;
BEGIN
  FOR granted IN
    SELECT privilege_type, CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END AS role
    FROM pg_class, aclexplode(relacl) WHERE oid = 'qgs_actions.jobs'::regclass
  LOOP
    EXECUTE format('GRANT %s ON qgs_actions.drafts, qgs_actions.draft_parts TO %s', granted.privilege_type, granted.role);
  END LOOP;
END $$;
