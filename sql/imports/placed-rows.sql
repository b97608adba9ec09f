-- Staged rows with their shape on the globe, and a box in the table's CRS that holds all within the distance.
-- How many units that is depends on the place, so it is measured there: to the east and to the north.
(SELECT staged.*, globe::geography AS _globe, ST_Expand(staged._geom, 1.5 * greatest(
    ST_Distance(corner, ST_Transform(ST_Project(corner_on_globe, {{metres}}, radians(90))::geometry, {{srid}})),
    ST_Distance(corner, ST_Transform(ST_Project(corner_on_globe, {{metres}}, 0)::geometry, {{srid}})))) AS _reach
 FROM pg_temp.qgs_staged AS staged,
   LATERAL (SELECT ST_Transform(staged._geom, 4326) AS globe, ST_GeometryN(ST_Points(staged._geom), 1) AS corner OFFSET 0) AS places,
   LATERAL (SELECT ST_Transform(corner, 4326)::geography AS corner_on_globe OFFSET 0) AS projected
 WHERE staged._geom IS NOT NULL AND {{where}}
 OFFSET 0)
