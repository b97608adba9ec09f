-- The sequences that fill columns. $1, $2 and $3 list each column's name in the layer, its table, and its name there.
SELECT wanted.name AS fills, s.seqrelid AS oid, s.seqrelid::regclass::text AS name, s.seqincrement::text AS increment,
  s.seqmin::text AS least, s.seqmax::text AS greatest,
  has_sequence_privilege(s.seqrelid, 'USAGE, UPDATE') AS "mayAdvance",
  has_sequence_privilege(s.seqrelid, 'UPDATE') AS "maySet",
  coalesce(
    CASE WHEN has_sequence_privilege(s.seqrelid, 'USAGE, SELECT')
      THEN pg_sequence_last_value(s.seqrelid)::numeric + s.seqincrement END,
    s.seqstart)::text AS next,
  EXISTS (SELECT FROM pg_index WHERE indrelid = a.attrelid AND indkey[0] = a.attnum AND indisunique AND indnkeyatts = 1)
    AS "isUnique",
  EXISTS (SELECT FROM pg_type WHERE oid = a.atttypid
          AND coalesce(nullif(typbasetype, 0), oid) IN ('int2'::regtype, 'int4'::regtype, 'int8'::regtype)) AS "fillsInteger"
FROM unnest($1::text[], $2::oid[], $3::text[]) AS wanted(name, relation, column_name)
JOIN pg_attribute a ON a.attrelid = wanted.relation AND a.attname::text = wanted.column_name
LEFT JOIN pg_attrdef d ON d.adrelid = a.attrelid AND d.adnum = a.attnum
JOIN pg_sequence s ON s.seqrelid IN (
  -- That of an identity, and that of a default which is nothing but nextval().
  SELECT objid FROM pg_depend
  WHERE classid = 'pg_class'::regclass AND refobjid = a.attrelid AND refobjsubid = a.attnum AND deptype = 'i'
  UNION ALL
  SELECT refobjid FROM pg_depend
  WHERE classid = 'pg_attrdef'::regclass AND objid = d.oid AND pg_get_expr(d.adbin, d.adrelid) ~ '^nextval\([^()]*\)$')
