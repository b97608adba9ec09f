-- Packs a query's items, which are JSON, into pages of about 128 KiB, in the order of their lines.
SELECT min(line)::int AS first, '[' || string_agg('[' || line || ',' || item || ']', ',' ORDER BY line) || ']' AS json
FROM (SELECT line, item, sum(octet_length(item)) OVER (ORDER BY line ROWS UNBOUNDED PRECEDING) / 131072 AS page
      FROM ({{items}} OFFSET 0) AS items) AS numbered
GROUP BY page
ORDER BY page
