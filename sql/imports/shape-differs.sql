-- Whether a shape has changed by more than the tolerance. The cheap tests come first.
CASE
  WHEN {{old}} IS NOT DISTINCT FROM {{new}} THEN false
  WHEN {{old}} IS NULL OR {{new}} IS NULL OR ST_IsEmpty({{old}}) THEN true
  WHEN abs(ST_XMin({{old}}) - ST_XMin({{new}})) + abs(ST_YMin({{old}}) - ST_YMin({{new}})) > {{surelyFar}} THEN true
  -- A single shape and a multiple one of only that part are the same.
  WHEN GeometryType(ST_Multi({{old}})) <> GeometryType(ST_Multi({{new}})) OR ST_NDims({{old}}) <> ST_NDims({{new}})
    OR ST_NumGeometries({{old}}) <> ST_NumGeometries({{new}}) OR ST_NPoints({{old}}) <> ST_NPoints({{new}}) THEN true
  WHEN ST_Zmflag({{new}}) IN (1, 3) AND EXISTS (
    SELECT FROM (SELECT (ST_DumpPoints({{old}})).geom AS old_point, (ST_DumpPoints({{new}})).geom AS new_point) AS pairs
    WHERE ST_M(old_point) <> ST_M(new_point)) THEN true
  ELSE {{distanceMoved}} > {{tolerance}}
END
