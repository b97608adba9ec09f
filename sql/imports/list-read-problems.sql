INSERT INTO pg_temp.qgs_problems (line, kind, note)
SELECT _line, unnest(_problems), unnest(_notes)
FROM pg_temp.qgs_staged
WHERE _problems IS NOT NULL
