#variable_conflict use_column
-- Runs one test on each staged row in turn. A row whose values make the test raise an error breaks the test.
DECLARE
  staged record;
  qgs_ok boolean;
  qgs_note text;
BEGIN
  FOR staged IN SELECT * FROM pg_temp.qgs_staged LOOP
    BEGIN
      SELECT verdict.ok, NULL INTO qgs_ok, qgs_note FROM ({{test}}) AS verdict;
    EXCEPTION WHEN OTHERS THEN
      IF SQLSTATE !~ {{rowError}} THEN
        RAISE;
      END IF;
      qgs_ok := false;
      qgs_note := {{noteOnError}};
    END;
    IF NOT qgs_ok THEN
      INSERT INTO pg_temp.qgs_problems (line, kind, note) VALUES (staged._line, {{kind}}, qgs_note);
    END IF;
  END LOOP;
END
