CREATE TABLE qgs_actions.users (
  login text PRIMARY KEY,
  groups text[] NOT NULL,
  password_hash text NOT NULL,
  created_at timestamptz NOT NULL DEFAULT now()
);

-- Sessions, API tokens and login links. Only the SHA-256 of each secret is kept.
CREATE TABLE qgs_actions.tokens (
  id text PRIMARY KEY,
  secret_hash text NOT NULL UNIQUE,
  kind text NOT NULL CHECK (kind IN ('session', 'api', 'link')),
  login text NOT NULL REFERENCES qgs_actions.users ON DELETE CASCADE,
  created_at timestamptz NOT NULL DEFAULT now(),
  expires_at timestamptz
);
