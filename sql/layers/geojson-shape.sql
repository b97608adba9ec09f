-- A geometry as GeoJSON can hold it. GeoJSON has no curves and no surfaces made of patches,
-- and PostGIS refuses to write a collection inside a collection.
SELECT
  CASE
    WHEN ST_GeometryType(whole) NOT IN ('ST_GeometryCollection', 'ST_PolyhedralSurface', 'ST_Tin') THEN whole
    WHEN ST_AsText(whole, 0) !~ '[(,]GEOMETRYCOLLECTION|SURFACE|TIN\M' THEN whole
    ELSE (SELECT ST_ForceCollection(ST_Collect(ST_ForceSFS(part.geom))) FROM ST_Dump(whole) AS part)
  END
-- OFFSET keeps the geometry from being worked out again at each use.
FROM (SELECT ST_CurveToLine({{shape}}) AS whole OFFSET 0) AS straightened
