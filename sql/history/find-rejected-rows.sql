-- The parts of the file $1 of the project $2/$3.
-- The table may not have been migrated yet. Without a column login_source of its own, the outer one is found.
SELECT parts.*
FROM (SELECT 'unknown' AS login_source) AS unmigrated,
  LATERAL (SELECT part, action, login, login_source FROM qgs_actions.rejected_rows
           WHERE id = $1 AND repository = $2 AND project = $3 AND expires_at > now()) AS parts
ORDER BY part
