-- Lets a layer's role reach one of our tables, in this session only: a view works with its owner's grants.
SET LOCAL role TO DEFAULT;
CREATE OR REPLACE TEMP VIEW {{view}} AS SELECT * FROM {{table}};
GRANT SELECT, INSERT, UPDATE, DELETE ON {{view}} TO {{role}};
SET LOCAL ROLE {{role}};
