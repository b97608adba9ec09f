-- For each restored row: if the last of the imports $1 to write it left it as `former`, that import now expects `present`.
WITH restored AS MATERIALIZED (SELECT * FROM ({{restored}}) restored WHERE former <> present),
  recorded AS NOT MATERIALIZED (
    SELECT r.id AS part, i.imported_at, w.*
    FROM {{importRows}} r
    JOIN {{imports}} i ON i.id = r.import_id,
      unnest(r.keys, r.fingerprints) WITH ORDINALITY AS w(key, fingerprint, place)
    WHERE r.import_id = ANY ($1::uuid[]) AND EXISTS (SELECT FROM restored)),
  carried AS (
    SELECT part, place, present
    FROM (SELECT DISTINCT ON (key) * FROM recorded JOIN restored USING (key) ORDER BY key, imported_at DESC) latest
    WHERE fingerprint = former),
  parts AS (
    SELECT part, array_agg(coalesce(present, fingerprint) ORDER BY place) AS fingerprints
    FROM recorded LEFT JOIN carried USING (part, place)
    WHERE part IN (SELECT part FROM carried)
    GROUP BY part)
UPDATE {{importRows}} r SET fingerprints = parts.fingerprints FROM parts
WHERE r.import_id = ANY ($1::uuid[]) AND r.id = parts.part
