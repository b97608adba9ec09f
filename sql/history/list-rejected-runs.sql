-- The newest $4 rejected runs of the project $1/$2 into the layers $3.
-- $5 and $6, if given, are the feature and the layer that were clicked.
SELECT to_jsonb(run.*) - 'repository' - 'project' AS run
FROM qgs_actions.rejected_runs AS run
WHERE repository = $1 AND project = $2 AND layer_id = ANY ($3)
  AND ($5::text IS NULL OR to_jsonb(run.*) ->> 'feature_id' = $5) AND ($6::text IS NULL OR action_layer_id = $6)
ORDER BY rejected_at DESC
LIMIT $4
