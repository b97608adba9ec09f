-- The newest $5 imports of the project $1/$2 into the layers $3, or only the one with the id $4.
SELECT to_json(listed.*) AS record
FROM (
  SELECT id, action, action_layer_id, layer_id, login, imported_at, file_name, file_bytes, file_checksum, counts.*,
    undone_at, undone_by, cardinality(key_columns) > 0 AND undone_at IS NULL AS undoable
  FROM qgs_actions.imports,
    jsonb_to_record(report) AS counts(rows int, inserted int, updated int, unchanged int, skipped int)
  WHERE repository = $1 AND project = $2 AND layer_id = ANY ($3) AND ($4::uuid IS NULL OR id = $4)
  ORDER BY imported_at DESC
  LIMIT $5
) AS listed
