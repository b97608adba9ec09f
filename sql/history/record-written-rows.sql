-- Runs a write, and records each row's key and fingerprint for the import $1.
-- Parts keep the order of writing, so that an undo visits each page of the table once.
WITH written AS (
  {{write}}
  RETURNING {{returning}}
),
parts AS (
  INSERT INTO {{importRows}} (import_id, part, keys, fingerprints, previous)
  SELECT $1, part, array_agg(key)::text[], array_agg(fingerprint), {{previous}}
  FROM (SELECT *, row_number() OVER () / 5000 AS part FROM written) AS numbered
  GROUP BY part
  RETURNING cardinality(fingerprints) AS count
)
SELECT coalesce(sum(count), 0)::int AS count, ARRAY(SELECT key::text FROM written LIMIT {{mostKeys}}) AS keys
FROM parts
