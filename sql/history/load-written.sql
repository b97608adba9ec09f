-- Unpacks the rows that the import $1 wrote.
CREATE TEMP TABLE {{written}} ON COMMIT DROP AS
SELECT key, fingerprint, previous::text[]
FROM (SELECT unnest(keys) AS key, unnest(fingerprints) AS fingerprint, unnest(previous) AS previous
      FROM qgs_actions.import_rows WHERE import_id = $1) listed
