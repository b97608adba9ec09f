-- Adds the run $1, given as JSON. Its action keeps only the newest $2.
WITH added AS (
  INSERT INTO qgs_actions.rejected_runs
  SELECT * FROM jsonb_populate_record(
    NULL::qgs_actions.rejected_runs, $1::text::jsonb || jsonb_build_object('rejected_at', clock_timestamp()))
  RETURNING repository, project, action)
DELETE FROM qgs_actions.rejected_runs
WHERE id IN (SELECT id FROM qgs_actions.rejected_runs JOIN added USING (repository, project, action)
             ORDER BY rejected_at DESC OFFSET $2::int - 1)
