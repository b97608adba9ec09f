-- Skips what another import is deleting, so that neither waits for the other.
DELETE FROM {{table}}
WHERE (id, part) IN (
  SELECT id, part FROM {{table}} WHERE expires_at < now() FOR UPDATE SKIP LOCKED)
