-- The relation named $1, with its columns.
WITH RECURSIVE
attribute AS (
  SELECT * FROM pg_attribute WHERE attrelid = to_regclass($1) AND attnum > 0 AND NOT attisdropped
),
-- From a column's type down through its domains, and into the members of an array or a range.
-- `level` is 0 for the column's own type, and 1 for that of its members.
step(attnum, level, depth, type, modifier) AS (
  SELECT attnum, 0, 0, atttypid, atttypmod FROM attribute
  UNION ALL
  SELECT step.attnum, step.level + (t.typtype <> 'd')::int, step.depth + 1,
    CASE t.typtype WHEN 'd' THEN t.typbasetype WHEN 'r' THEN r.rngsubtype ELSE t.typelem END,
    greatest(step.modifier, t.typtypmod)
  FROM step JOIN pg_type t ON t.oid = step.type LEFT JOIN pg_range r ON r.rngtypid = t.oid
  WHERE t.typtype = 'd' OR (step.level = 0 AND (t.typtype = 'r' OR t.typcategory = 'A'))
),
base AS (
  SELECT step.attnum, step.level, step.depth, t.typtype, format_type(t.oid, step.modifier) AS declared,
    jsonb_build_object(
      'baseType', t.typname,
      'castType', format_type(t.oid, CASE WHEN t.typname ~ '^_?(varchar|bpchar|bit|varbit)$' THEN -1 ELSE step.modifier END),
      -- Money holds as much as a numeric of 18 digits, with the decimals of the database's currency.
      'modifier', CASE t.typname WHEN 'money' THEN (18 << 16) + scale(0::money::numeric) + 4 ELSE step.modifier END,
      'enumLabels', (SELECT json_agg(enumlabel ORDER BY enumsortorder) FROM pg_enum WHERE enumtypid = t.oid)) AS value_type
  FROM step JOIN pg_type t ON t.oid = step.type
  WHERE t.typtype <> 'd'
),
described AS (
  SELECT a.attnum, own.value_type || jsonb_strip_nulls(jsonb_build_object(
    'name', a.attname,
    'declared', own.declared,
    'members', member.value_type || jsonb_build_object('of', CASE own.typtype WHEN 'r' THEN 'range' ELSE 'array' END),
    'isDomain', own.depth > 0,
    'isNestedDomain', own.depth > 1,
    'notNull', a.attnotnull OR EXISTS (
      SELECT FROM step JOIN pg_type domain ON domain.oid = step.type
      WHERE step.attnum = a.attnum AND step.level = 0 AND domain.typnotnull),
    'hasDefault', a.atthasdef OR a.attidentity <> '' OR t.typdefault IS NOT NULL,
    'defaultSql', CASE a.attgenerated WHEN '' THEN coalesce(pg_get_expr(d.adbin, d.adrelid), t.typdefault) END,
    'isSerial', a.attidentity <> '' OR coalesce(pg_get_expr(d.adbin, d.adrelid) LIKE 'nextval(%', false),
    'isAlwaysIdentity', a.attidentity = 'a',
    'isGenerated', a.attgenerated <> '')) AS description
  FROM attribute a
  JOIN pg_type t ON t.oid = a.atttypid
  JOIN base own ON own.attnum = a.attnum AND own.level = 0
  LEFT JOIN base member ON member.attnum = a.attnum AND member.level = 1
  LEFT JOIN pg_attrdef d ON d.adrelid = a.attrelid AND d.adnum = a.attnum
)
SELECT n.nspname::text AS schema, c.oid, c.relkind IN ('r', 'p') AS "isTable",
  c.relkind <> 'r' OR c.relhasrules OR EXISTS (
    SELECT FROM pg_trigger WHERE tgrelid = c.oid AND NOT tgisinternal AND tgenabled <> 'D') AS "hasTriggers",
  c.relrowsecurity OR c.relispartition
    OR EXISTS (SELECT FROM pg_constraint WHERE conrelid = c.oid AND contype IN ('c', 'f', 'x'))
    OR EXISTS (SELECT FROM pg_constraint WHERE confrelid = c.oid)
    OR EXISTS (SELECT FROM pg_index WHERE indrelid = c.oid AND NOT indisprimary
               AND (indisunique OR indexprs IS NOT NULL)) AS "hasGuards",
  row_security_active(c.oid) AS "hasRowSecurity",
  ARRAY(SELECT attname::text
        FROM pg_constraint k, unnest(conkey) WITH ORDINALITY AS key(number, place), attribute
        WHERE k.conrelid = c.oid AND contype = 'p' AND attnum = number
        ORDER BY place) AS "primaryKey",
  (SELECT coalesce(jsonb_agg(description ORDER BY attnum), '[]') FROM described) AS columns
FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
WHERE c.oid = to_regclass($1)
