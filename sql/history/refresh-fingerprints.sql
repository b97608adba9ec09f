-- Takes the fingerprints of the import $1 anew. A row gets none unless its key finds exactly one row.
WITH found AS (
    SELECT r.id AS part, w.place, r.previous IS NOT NULL AS is_updated,
      CASE WHEN count(t.fingerprint) = 1 THEN min(t.fingerprint) END AS fingerprint
    FROM {{importRows}} r
    CROSS JOIN unnest(r.keys) WITH ORDINALITY AS w(key, place)
    LEFT JOIN ({{stored}}) t ON {{hasKey}}
    WHERE r.import_id = $1 AND NOT r.is_deleted
    GROUP BY 1, 2, 3),
  parts AS (
    SELECT part, is_updated, array_agg(fingerprint ORDER BY place) AS fingerprints,
      count(fingerprint) AS found, count(*) - count(fingerprint) AS lost
    FROM found GROUP BY 1, 2),
  refreshed AS (
    UPDATE {{importRows}} r SET fingerprints = parts.fingerprints FROM parts
    WHERE r.import_id = $1 AND r.id = parts.part)
UPDATE {{imports}} SET has_lost_rows = true
WHERE id = $1 AND EXISTS (
  SELECT FROM parts
  -- With $2, some inserted rows may have been deleted on purpose.
  WHERE lost > 0 AND (is_updated OR NOT $2::boolean OR (SELECT sum(found) FROM parts) = 0))
