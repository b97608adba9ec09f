-- What the table $1 demands of a row, besides what a copy made with LIKE demands too.
SELECT
  (SELECT coalesce(json_agg(json_build_object(
     'isUnique', i.indisunique,
     'parts', ARRAY(SELECT pg_get_indexdef(i.indexrelid, place, true) FROM generate_series(1, i.indnkeyatts) AS place),
     'predicate', pg_get_expr(i.indpred, i.indrelid))), '[]')
   FROM pg_index i WHERE i.indrelid = $1 AND (i.indisunique OR i.indexprs IS NOT NULL)) AS indexes,
  (SELECT coalesce(json_agg(json_build_object(
     'parent', k.confrelid::regclass::text,
     'referring', ARRAY(SELECT attname FROM unnest(k.conkey) WITH ORDINALITY AS key(number, place)
                        JOIN pg_attribute ON attrelid = k.conrelid AND attnum = number ORDER BY place),
     'referred', ARRAY(SELECT attname FROM unnest(k.confkey) WITH ORDINALITY AS key(number, place)
                       JOIN pg_attribute ON attrelid = k.confrelid AND attnum = number ORDER BY place))), '[]')
   FROM pg_constraint k WHERE k.conrelid = $1 AND k.contype = 'f' AND k.conparentid = 0) AS "foreignKeys",
  ARRAY(SELECT attname::text FROM pg_constraint k JOIN pg_attribute ON attrelid = $1 AND attnum = ANY (k.confkey)
        WHERE k.confrelid = $1) AS "referredColumns",
  -- Only a write can test these: exclusions, a partition's bounds, unusual keys, and the role's own grants.
  EXISTS (SELECT FROM pg_constraint WHERE conrelid = $1 AND (contype = 'x' OR confmatchtype = 'f'))
    OR EXISTS (SELECT FROM pg_inherits WHERE $1 IN (inhrelid, inhparent))
    OR EXISTS (
      SELECT FROM pg_index i, generate_series(0, i.indnkeyatts - 1) AS place
      WHERE i.indrelid = $1 AND i.indisunique AND (
        i.indnullsnotdistinct
        OR NOT (SELECT opcdefault FROM pg_opclass WHERE oid = i.indclass[place])
        OR NOT coalesce((SELECT collisdeterministic FROM pg_collation WHERE oid = i.indcollation[place]), true)))
    OR EXISTS (SELECT FROM unnest($2::text[]) AS needed WHERE NOT has_table_privilege($1::oid, needed)) AS "needsWrite"
