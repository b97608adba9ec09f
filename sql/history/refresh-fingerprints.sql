UPDATE {{importRows}} AS part
SET fingerprints = ARRAY(
  SELECT (SELECT {{fingerprint}} FROM {{table}} AS stored WHERE {{hasKey}} LIMIT 1)
  FROM unnest(part.keys) WITH ORDINALITY AS written(key, place)
  ORDER BY place)
WHERE import_id = $1
