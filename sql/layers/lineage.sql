-- The relation $1 and, if it is a view, every relation that it reads, however deep.
WITH RECURSIVE reached(oid) AS (
  SELECT $1::oid
  UNION
  SELECT d.refobjid
  FROM reached
  JOIN pg_class v ON v.oid = reached.oid AND v.relkind = 'v'
  JOIN pg_rewrite r ON r.ev_class = v.oid AND r.ev_type = '1'
  JOIN pg_depend d ON d.classid = 'pg_rewrite'::regclass AND d.objid = r.oid AND d.refclassid = 'pg_class'::regclass
)
SELECT c.oid, n.nspname::text AS schema, c.relname::text AS name,
  (SELECT ev_action::text FROM pg_rewrite WHERE ev_class = c.oid AND ev_type = '1' AND c.relkind = 'v') AS definition,
  EXISTS (SELECT FROM pg_rewrite WHERE ev_class = c.oid AND ev_type <> '1') AS "hasRules",
  has_schema_privilege(n.oid, 'USAGE') AND has_table_privilege(c.oid, 'SELECT')
    AND NOT row_security_active(c.oid) AS "isReadable",
  has_table_privilege(c.oid, 'INSERT') AND has_table_privilege(c.oid, 'UPDATE') AS "isWritable",
  c.relkind = 'r' AND EXISTS (SELECT FROM pg_inherits WHERE inhparent = c.oid) AS "hasChildTables",
  (WITH RECURSIVE above(oid) AS (
     SELECT c.oid UNION SELECT inhparent FROM above JOIN pg_inherits ON inhrelid = above.oid)
   SELECT array_agg(oid) FROM above) AS ancestry,
  -- The bits are those of pg_relation_is_updatable and of pg_trigger.tgtype, where 64 means INSTEAD OF.
  (SELECT json_object_agg(command, json_build_object(
     'isPossible', pg_relation_is_updatable(c.oid, true) & updatable_bit > 0,
     'isIntercepted',
       EXISTS (SELECT FROM pg_trigger WHERE tgrelid = c.oid AND tgtype & 64 > 0 AND tgtype & trigger_bit > 0)
       OR EXISTS (SELECT FROM pg_rewrite WHERE ev_class = c.oid AND is_instead AND ev_type::text = rule_type)))
   FROM (VALUES ('insert', 8, 4, '3'), ('update', 4, 16, '2'), ('delete', 16, 8, '4'))
     AS commands(command, updatable_bit, trigger_bit, rule_type)) AS commands,
  (SELECT coalesce(json_agg(ARRAY(SELECT attname FROM pg_attribute
                                  WHERE attrelid = c.oid AND attnum = ANY ((indkey::int2[])[0:indnkeyatts - 1]))
                            ORDER BY NOT indisprimary, indexrelid), '[]')
   FROM pg_index
   WHERE indrelid = c.oid AND indisunique AND indisvalid AND indpred IS NULL AND indexprs IS NULL) AS "uniqueKeys",
  (SELECT coalesce(json_agg(json_build_object(
     'number', attnum, 'name', attname, 'isGenerated', attgenerated <> '', 'isAlwaysIdentity', attidentity = 'a')), '[]')
   FROM pg_attribute WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped) AS columns
FROM reached
JOIN pg_class c USING (oid)
JOIN pg_namespace n ON n.oid = c.relnamespace
WHERE c.relkind IN ('r', 'p', 'v', 'm', 'f')
ORDER BY c.oid
