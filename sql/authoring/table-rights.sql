-- The rights that our role lacks on the table $1, and the sequences of that table which it may not use.
SELECT
  quote_ident(current_user) AS role,
  pg_has_role(c.relowner, 'USAGE') AS "isOwner",
  ARRAY(
    SELECT privilege
    FROM unnest(ARRAY['INSERT', 'UPDATE', 'DELETE']) AS privilege
    WHERE NOT has_table_privilege(c.oid, privilege)
  ) AS lacking,
  ARRAY(
    SELECT s.oid::regclass::text
    FROM pg_depend d
    JOIN pg_class s ON s.oid = d.objid
    WHERE d.refobjid = c.oid
      AND d.deptype = 'a'
      -- The function fails on anything but a sequence, so CASE decides the order of the two tests.
      AND CASE s.relkind WHEN 'S' THEN NOT has_sequence_privilege(s.oid, 'USAGE, UPDATE') END
  ) AS sequences
FROM pg_class c
WHERE c.oid = $1
