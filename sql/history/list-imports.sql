-- The newest $5 imports of the project $1/$2 into the layers $3, or only the one with the id $4.
-- $6 and $7, if given, are the feature and the layer that were clicked.
-- The table may not have been migrated yet, so no later column is named here.
SELECT to_json(shown.*) AS shown, jsonb_set(to_jsonb(i.*) - 'edits', '{report}', to_jsonb(counts.*)) AS stored
FROM (SELECT * FROM qgs_actions.imports AS listed
      WHERE repository = $1 AND project = $2 AND layer_id = ANY ($3) AND ($4::uuid IS NULL OR id = $4)
        AND ($6::text IS NULL OR to_jsonb(listed.*) ->> 'feature_id' = $6) AND ($7::text IS NULL OR action_layer_id = $7)
      ORDER BY imported_at DESC
      LIMIT $5) AS i,
  jsonb_to_record('{"deleted": 0, "missing": 0}' || report)
    AS counts(rows int, inserted int, updated int, unchanged int, skipped int, deleted int, missing int),
  LATERAL (SELECT id, action, action_layer_id, layer_id, login, imported_at, file_name, file_bytes, file_checksum,
             counts.*, undone_at, undone_by) AS shown
ORDER BY i.imported_at DESC
