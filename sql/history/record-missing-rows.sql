-- Records, for the import $1, the stored rows that it is about to delete ($2) or to set values in.
-- A deleted row has no fingerprint. The others get theirs once they are changed.
INSERT INTO {{importRows}} (import_id, part, keys, fingerprints, previous, is_deleted)
SELECT $1, part, array_agg(key), array_agg(NULL::bigint), array_agg(previous), $2
-- A part has at most 5000 rows, and fewer where they are large: one value cannot pass 1 GB.
FROM (SELECT *, sum(greatest(octet_length(previous), 3000)) OVER (ROWS UNBOUNDED PRECEDING) / 15000000 AS part
      FROM ({{rows}}) AS found) AS numbered
GROUP BY part
