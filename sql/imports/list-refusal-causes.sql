-- Each cause for which the table $1 has refused rows, with the columns of the constraint or index that it names.
SELECT cause.*, ARRAY(
  SELECT attname::text
  FROM pg_attribute
  WHERE attrelid = $1 AND attnum IN (
    SELECT unnest(conkey) FROM pg_constraint WHERE conrelid = $1 AND conname::text = cause.constraint_name
    UNION
    SELECT unnest(indkey::int2[])
    FROM pg_index JOIN pg_class AS index ON index.oid = indexrelid
    WHERE indrelid = $1 AND index.relname::text = cause.constraint_name)
  ORDER BY attnum) AS columns
FROM (SELECT DISTINCT state, constraint_name, column_name FROM pg_temp.qgs_refused) AS cause
