-- A misspelt label begins or ends like the right one. So the two are neighbours when all are sorted, from one end
-- or from the other. $1 holds the misspelt texts, $2 their beginnings and $3 their ends.
WITH spelt AS MATERIALIZED (
  SELECT key, labels, rough
  FROM (SELECT key, labels, {{rough}} AS rough FROM (SELECT *, unnest(labels) AS label FROM ({{entries}}) AS entry) AS labelled OFFSET 0) AS roughened
  WHERE left(rough, 2) = ANY ($2::text[]) OR right(rough, 3) = ANY ($3::text[])
  UNION ALL
  SELECT NULL, NULL, unnest($1::text[])
),
marked AS (
  SELECT key, labels,
    count(*) FILTER (WHERE key IS NULL) OVER (ORDER BY rough COLLATE "C" ROWS BETWEEN 10 PRECEDING AND 10 FOLLOWING)
    + count(*) FILTER (WHERE key IS NULL) OVER (ORDER BY reverse(rough) COLLATE "C" ROWS BETWEEN 10 PRECEDING AND 10 FOLLOWING)
    AS neighbours
  FROM spelt
)
SELECT DISTINCT key, labels FROM marked WHERE key IS NOT NULL AND neighbours > 0
