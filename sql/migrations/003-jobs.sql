CREATE TABLE qgs_actions.jobs (
  id uuid PRIMARY KEY,
  process_id text NOT NULL,
  service text NOT NULL,
  -- Null when anonymous: the job then belongs to its realm.
  login text,
  realm text NOT NULL,
  secret text NOT NULL,
  request json NOT NULL,
  timeout_seconds float8 NOT NULL,
  expire_seconds float8 NOT NULL,
  status text NOT NULL DEFAULT 'accepted' CHECK (status IN ('accepted', 'running', 'successful', 'failed', 'dismissed')),
  progress integer NOT NULL DEFAULT 0,
  message text NOT NULL DEFAULT '',
  outputs json,
  failure json,
  -- Counts the starts. Only the worker of the latest one may update the job.
  attempt integer NOT NULL DEFAULT 0,
  stop_requested boolean NOT NULL DEFAULT false,
  created timestamptz NOT NULL DEFAULT clock_timestamp(),
  started timestamptz,
  -- While it runs, its worker's heartbeat.
  updated timestamptz NOT NULL DEFAULT clock_timestamp(),
  finished timestamptz,
  expires timestamptz
);
CREATE INDEX ON qgs_actions.jobs (status) WHERE status IN ('accepted', 'running');
CREATE INDEX ON qgs_actions.jobs (expires);
CREATE INDEX ON qgs_actions.jobs (login, created);

CREATE TABLE qgs_actions.job_logs (
  job_id uuid NOT NULL REFERENCES qgs_actions.jobs ON DELETE CASCADE,
  at timestamptz NOT NULL DEFAULT clock_timestamp(),
  lines text NOT NULL
);
CREATE INDEX ON qgs_actions.job_logs (job_id);

-- Input and result files, in parts.
CREATE TABLE qgs_actions.job_files (
  job_id uuid NOT NULL REFERENCES qgs_actions.jobs ON DELETE CASCADE,
  is_input boolean NOT NULL,
  name text NOT NULL,
  part integer NOT NULL,
  media_type text NOT NULL,
  data bytea NOT NULL,
  PRIMARY KEY (job_id, is_input, name, part)
);
ALTER TABLE qgs_actions.job_files ALTER data SET STORAGE EXTERNAL;
