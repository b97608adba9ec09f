-- `_problems` and `_notes` come with each row through COPY, and are then listed in qgs_problems.
CREATE TEMP TABLE pg_temp.qgs_staged (
  {{columns}},
  _unreadable int2[],
  _problems int2[],
  _notes text[]
) ON COMMIT DROP;

CREATE TEMP TABLE pg_temp.qgs_problems (line int4, kind int2, note text) ON COMMIT DROP;
