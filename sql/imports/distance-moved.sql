-- In metres: the furthest that a vertex has moved. For a shape that has gained or lost vertices, its centre's move.
(SELECT CASE
   WHEN GeometryType(old_shape) = 'POINT' AND GeometryType(new_shape) = 'POINT' AND ST_NDims(new_shape) = 2
     THEN ST_Distance(old_shape::geography, new_shape::geography)
   WHEN ST_NPoints(old_shape) = ST_NPoints(new_shape) THEN (
     SELECT max(greatest(ST_Distance(old_point::geography, new_point::geography), abs(ST_Z(old_point) - ST_Z(new_point))))
     FROM (SELECT (ST_DumpPoints(old_shape)).geom AS old_point, (ST_DumpPoints(new_shape)).geom AS new_point) AS pairs)
   ELSE ST_Distance(ST_Centroid(old_shape)::geography, ST_Centroid(new_shape)::geography)
 END
 FROM (SELECT ST_Transform({{old}}, 4326) AS old_shape, ST_Transform({{new}}, 4326) AS new_shape OFFSET 0) AS shapes)
