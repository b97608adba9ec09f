-- A layer's rows as GeoJSON features, each after a comma, cut into pieces of 4 KiB.
-- "<" is escaped because GDAL tells a format by the text at a file's start, and must not find XML there.
SELECT substring(feature.bytes FROM piece.start FOR 4096) AS piece
FROM (
  SELECT convert_to(
    replace(
      concat(E',\n{"type":"Feature","geometry":', coalesce({{shape}}, 'null'), ',"properties":', {{properties}}, '}'),
      '<', E'\\u003c'),
    'UTF8') AS bytes
  FROM {{rows}} f
  -- Keeps the text from being made anew for each piece.
  OFFSET 0
) feature
CROSS JOIN LATERAL generate_series(1, length(feature.bytes), 4096) AS piece (start)
