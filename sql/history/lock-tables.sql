-- Takes our lock on each table under the relation $1, or on the topmost table that it is a partition or a child of.
-- Everybody takes them in the same order.
WITH RECURSIVE reached(oid) AS (
  SELECT $1::oid
  UNION
  SELECT next.oid FROM reached, LATERAL (
    SELECT d.refobjid FROM pg_rewrite r
    JOIN pg_depend d ON d.classid = 'pg_rewrite'::regclass AND d.objid = r.oid AND d.refclassid = 'pg_class'::regclass
    WHERE r.ev_class = reached.oid
    UNION ALL
    SELECT inhparent FROM pg_inherits WHERE inhrelid = reached.oid) AS next(oid))
SELECT pg_advisory_xact_lock(hashtext('qgs_actions.table'), oid::int4)
FROM (SELECT oid FROM reached WHERE oid NOT IN (SELECT inhrelid FROM pg_inherits) ORDER BY oid) AS tables
