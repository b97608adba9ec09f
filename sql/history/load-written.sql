-- Unpacks the rows that the import $1 wrote or deleted. An inserted one without a fingerprint was gone before it ended.
CREATE TEMP TABLE {{written}} ON COMMIT DROP AS
SELECT key, fingerprint, previous::text[], is_deleted
FROM (SELECT unnest(keys) AS key, unnest(fingerprints) AS fingerprint, unnest(previous) AS previous, is_deleted
      FROM {{importRows}} WHERE import_id = $1) listed
WHERE fingerprint IS NOT NULL OR is_deleted
