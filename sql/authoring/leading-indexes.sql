-- The whole, valid indexes of the table $1 that start with one of the columns $2.
SELECT
FROM pg_index i
JOIN pg_attribute a ON a.attrelid = i.indrelid AND a.attnum = i.indkey[0]
WHERE i.indrelid = $1
  AND i.indisvalid
  AND i.indpred IS NULL
  AND a.attname::text = ANY ($2)
