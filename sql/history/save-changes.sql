-- Keeps the listed changes in parts of about 1 MB, one JSON text on each line.
INSERT INTO {{changes}} (id, part, import_id, repository, project, action, login, login_source, expires_at, entries)
SELECT $1, part, $2, $3, $4, $5, $6, $7, now() + make_interval(secs => $8), string_agg(entry, E'\n' ORDER BY place)
FROM (
  SELECT entry, row_number() OVER running AS place, sum(octet_length(entry)) OVER running / 1000000 AS part
  FROM (
    SELECT line, id, format('{"kind":"%s","line":%s,"id":%s,"fields":%s,"moved_m":%s,"from":%s,"to":%s}',
      kind, coalesce(line::text, 'null'), coalesce(id, 'null'), translate(fields, E'\n\r', '  '),
      coalesce(moved_m::text, 'null'), {{from}}, {{to}}) AS entry
    FROM pg_temp.qgs_changes AS change
  ) AS entries
  WINDOW running AS (ORDER BY line, length(id), id ROWS UNBOUNDED PRECEDING)
) AS numbered
GROUP BY part
