-- The newest $4 rejected runs of the project $1/$2 into the layers $3.
SELECT to_jsonb(run.*) - 'repository' - 'project' AS run
FROM qgs_actions.rejected_runs AS run
WHERE repository = $1 AND project = $2 AND layer_id = ANY ($3)
ORDER BY rejected_at DESC
LIMIT $4
