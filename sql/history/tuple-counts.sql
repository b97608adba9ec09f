-- How many rows of the tables $1 this session has deleted and updated, whoever may see them.
SELECT sum(pg_stat_get_xact_tuples_deleted(oid))::float8 AS deleted,
  sum(pg_stat_get_xact_tuples_updated(oid))::float8 AS updated,
  current_setting('track_counts')::boolean AS "isCounting"
FROM unnest($1::oid[]) AS oid
