DO $$ BEGIN
  IF to_regnamespace('lizmap_import_module') IS NULL THEN CREATE SCHEMA lizmap_import_module; END IF;
END $$;

CREATE FUNCTION lizmap_import_module.import_csv_is_given_type(value text, type text) RETURNS boolean
LANGUAGE plpgsql STABLE AS $function$
BEGIN
  IF type NOT IN ('integer', 'real', 'text', 'uuid', 'boolean', 'date', 'time', 'timestamp', 'wkt') THEN
    RAISE EXCEPTION 'unknown type "%": use integer, real, text, uuid, boolean, date, time, timestamp or wkt', type;
  END IF;
  -- The usual cells need no exception block, which is slow.
  IF value IS NULL OR value = '' OR type = 'text'
    OR (type = 'integer' AND value ~ '^-?[0-9]{1,9}$')
    OR (type = 'real' AND value ~ '^-?[0-9]{1,15}(\.[0-9]{1,20})?$')
  THEN
    RETURN true;
  END IF;
  BEGIN
    IF type = 'wkt' THEN
      PERFORM ST_GeomFromEWKT(value);
    ELSE
      EXECUTE format('SELECT $1::%s', type) USING value;
    END IF;
    RETURN true;
  EXCEPTION WHEN data_exception OR internal_error THEN
    RETURN false;
  END;
END
$function$;
