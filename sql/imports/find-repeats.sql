-- Each row that shares its key with another, and the line of one such other row.
SELECT line, {{note}} AS note
FROM (
  SELECT staged._line AS line, min(staged._line) OVER same AS first, max(staged._line) OVER same AS last
  FROM pg_temp.qgs_staged AS staged
  WHERE {{where}}
  WINDOW same AS (PARTITION BY {{keys}})
) AS repeats,
  LATERAL (SELECT CASE line WHEN first THEN last ELSE first END AS other_line) AS other
WHERE first <> last
