-- The foreign keys that refer to the table $1, each with its columns on both sides.
SELECT n.nspname::text AS schema, c.relname::text AS name, k.conrelid = k.confrelid AS "isSelf",
  (SELECT json_agg(json_build_object('theirs', theirs.attname, 'ours', ours.attname))
   FROM unnest(k.conkey, k.confkey) AS pair(their_number, our_number)
   JOIN pg_attribute theirs ON theirs.attrelid = k.conrelid AND theirs.attnum = pair.their_number
   JOIN pg_attribute ours ON ours.attrelid = k.confrelid AND ours.attnum = pair.our_number) AS pairs
FROM pg_constraint k
JOIN pg_class c ON c.oid = k.conrelid
JOIN pg_namespace n ON n.oid = c.relnamespace
WHERE k.contype = 'f' AND k.confrelid = $1 AND k.conparentid = 0
