-- Unpacks the rows that the import $1 wrote. One without a fingerprint was gone before the import ended.
CREATE TEMP TABLE {{written}} ON COMMIT DROP AS
SELECT key, fingerprint, previous::text[]
FROM (SELECT unnest(keys) AS key, unnest(fingerprints) AS fingerprint, unnest(previous) AS previous
      FROM {{importRows}} WHERE import_id = $1) listed
WHERE fingerprint IS NOT NULL
