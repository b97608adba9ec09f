CREATE FUNCTION public.query_to_geojson(datasource text) RETURNS json LANGUAGE plpgsql AS $function$
DECLARE
  collection json;
BEGIN
  EXECUTE format($query$
    SELECT json_build_object('type', 'FeatureCollection', 'features', coalesce(json_agg(json_build_object(
      'type', 'Feature',
      'id', found.id,
      'geometry', ST_AsGeoJSON(ST_Transform(found.geom::geometry, 4326), 12)::json,
      'properties', (SELECT json_object_agg(key, value) FROM json_each(to_json(found.*)) WHERE key <> 'geom')
    )), '[]'))
    FROM (%s
    ) AS found$query$, rtrim(datasource, E'; \t\r\n'))
  INTO collection;
  RETURN collection;
END
$function$;

COMMENT ON FUNCTION public.query_to_geojson(text) IS
  'Runs a SELECT that has the columns id and geom, and gives a GeoJSON FeatureCollection in EPSG:4326.';
