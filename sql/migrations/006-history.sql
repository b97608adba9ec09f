ALTER TABLE qgs_actions.imports
  -- The columns that a view does not show of the table under it. Fingerprints and previous values end with them.
  ADD hidden_columns text[],
  -- Some written rows could not be found again by their keys, so the import cannot be undone.
  ADD has_lost_rows boolean NOT NULL DEFAULT false;

ALTER TABLE qgs_actions.import_rows ADD id bigint GENERATED ALWAYS AS IDENTITY;

-- Earlier imports have no fingerprint for such rows. In a table, the editor's function may have deleted a few new ones.
UPDATE qgs_actions.imports i SET has_lost_rows = true
WHERE EXISTS (
  SELECT FROM qgs_actions.import_rows r
  WHERE r.import_id = i.id AND array_position(r.fingerprints, NULL) IS NOT NULL AND (
    r.previous IS NOT NULL
    OR EXISTS (SELECT FROM pg_views WHERE schemaname = i.table_schema AND viewname = i.table_name)
    OR NOT EXISTS (SELECT FROM qgs_actions.import_rows other
                   WHERE other.import_id = i.id AND array_remove(other.fingerprints, NULL) <> '{}')));
