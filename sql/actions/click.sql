-- One round trip. The function's argument comes from the feature's row, so that without that row it is not called:
-- given a constant, one that is declared IMMUTABLE would already run while the query is planned.
SELECT
  {{limited_answer}} AS answer,
  pg_my_temp_schema() <> 0 OR current_user::text || current_setting('search_path') <> before AS traces
FROM (
  SELECT {{call}} AS answer, before
  FROM (
    SELECT $1::json AS parameters, current_user::text || current_setting('search_path') AS before
    {{from_feature}}
    LIMIT 1
  ) found
  OFFSET 0
) called
LIMIT 1
