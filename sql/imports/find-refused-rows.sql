-- Writes batch by batch, and row by row where a batch fails. Then takes it all back, and keeps only the errors.
DECLARE
  qgs_first int;
  qgs_last int;
  qgs_written int;
  qgs_ids_taken int := 0;
  qgs_error pg_temp.qgs_refused;
  qgs_errors pg_temp.qgs_refused[] := '{}';
BEGIN
  BEGIN
    SET CONSTRAINTS ALL IMMEDIATE;
    {{defer}};
    FOR qgs_first, qgs_last IN
      SELECT min(_line), max(_line) FROM pg_temp.qgs_staged GROUP BY _line / 256 ORDER BY 1
    LOOP
      BEGIN
        {{writes}};
        GET DIAGNOSTICS qgs_written = ROW_COUNT;
        qgs_ids_taken := qgs_ids_taken + qgs_written;
      EXCEPTION WHEN OTHERS THEN
        IF SQLSTATE !~ {{rowError}} THEN
          RAISE;
        END IF;
        FOR qgs_first IN SELECT _line FROM pg_temp.qgs_staged WHERE _line BETWEEN qgs_first AND qgs_last ORDER BY 1 LOOP
          qgs_last := qgs_first;
          BEGIN
            {{writes}};
            GET DIAGNOSTICS qgs_written = ROW_COUNT;
            qgs_ids_taken := qgs_ids_taken + qgs_written;
          EXCEPTION WHEN OTHERS THEN
            IF SQLSTATE !~ {{rowError}} THEN
              RAISE;
            END IF;
            GET STACKED DIAGNOSTICS
              qgs_error.state = RETURNED_SQLSTATE,
              qgs_error.message = MESSAGE_TEXT,
              qgs_error.constraint_name = CONSTRAINT_NAME,
              qgs_error.column_name = COLUMN_NAME,
              qgs_error.schema_name = SCHEMA_NAME,
              qgs_error.table_name = TABLE_NAME,
              qgs_error.type_name = PG_DATATYPE_NAME;
            qgs_error.line := qgs_first;
            qgs_errors := array_append(qgs_errors, qgs_error);
          END;
        END LOOP;
      END;
    END LOOP;
    RAISE SQLSTATE 'QG000';
  EXCEPTION WHEN SQLSTATE 'QG000' THEN
    -- The writes are rolled back here. Variables keep their values.
  END;
  INSERT INTO pg_temp.qgs_refused SELECT * FROM unnest(qgs_errors);
END
