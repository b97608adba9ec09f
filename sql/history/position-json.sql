-- A point of a shape in EPSG:4326, as a JSON text.
coalesce((
  SELECT '[' || round(ST_X(point)::numeric, 8) || ',' || round(ST_Y(point)::numeric, 8) || ']'
  FROM ST_Transform(CASE GeometryType({{shape}}) WHEN 'POINT' THEN {{shape}} ELSE ST_Centroid(ST_Envelope({{shape}})) END, 4326) AS point
), 'null')
