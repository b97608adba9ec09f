-- What a trigger raises is its author's word to the user. Other messages may quote SQL or other people's rows.
INSERT INTO pg_temp.qgs_problems (line, kind, note)
SELECT line, $1, CASE WHEN state = 'P0001' THEN to_json(left(message, 500))::text END
FROM pg_temp.qgs_refused
WHERE state = $2 AND constraint_name = $3 AND column_name = $4
