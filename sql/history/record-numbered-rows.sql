-- Does what record-written-rows.sql does, for inserted rows whose key is one integer.
-- Lists of numbers are cut without being read through, which is quicker than numbering and grouping the rows.
WITH written AS (
  {{write}}
  RETURNING {{returning}}
),
whole AS MATERIALIZED (
  SELECT array_agg(key) AS keys, array_agg(fingerprint) AS fingerprints, count(*)::int AS count FROM written
),
parts AS (
  INSERT INTO {{importRows}} (import_id, part, keys, fingerprints)
  SELECT $1, part, keys[part * 5000 + 1 : part * 5000 + 5000]::text[], fingerprints[part * 5000 + 1 : part * 5000 + 5000]
  FROM whole, generate_series(0, (count - 1) / 5000) AS part
  WHERE count > 0
)
SELECT count, coalesce(keys[1 : {{mostKeys}}]::text[], '{}') AS keys FROM whole
