-- The demo's SQL actions. It has the shape of a lizmap_get_data function, under a name that replaces nobody's.
CREATE OR REPLACE FUNCTION demo.run_action(parameters json) RETURNS json LANGUAGE plpgsql AS $function$
DECLARE
  feature_id text := parameters ->> 'feature_id';
BEGIN
  RETURN public.query_to_geojson(CASE parameters ->> 'action_name'
    WHEN 'hydrant_reach' THEN format($$
      SELECT h.id, reach AS geom, (SELECT count(*) FROM demo.buildings b WHERE ST_Intersects(b.geom, reach))
        || ' buildings lie within %2$s m of hydrant ' || h.ref AS message
      FROM demo.hydrants h, ST_Buffer(h.geom, %2$s, 16) reach WHERE h.id = %1$L $$,
      feature_id, (parameters ->> 'distance')::numeric)

    WHEN 'closest_station' THEN format($$
      SELECT s.id, ST_MakeLine(h.geom, s.geom) AS geom,
        s.name || ' is the closest, ' || round(ST_Distance(h.geom, s.geom)) || ' m away' AS message
      FROM demo.hydrants h, demo.stations s WHERE h.id = %L ORDER BY ST_Distance(h.geom, s.geom) LIMIT 1 $$,
      feature_id)

    WHEN 'uncovered_buildings' THEN $$
      SELECT b.id, b.geom, count(*) OVER () || ' buildings are more than 150 m from a hydrant' AS message
      FROM demo.buildings b WHERE NOT EXISTS (SELECT FROM demo.hydrants h WHERE ST_DWithin(h.geom, b.geom, 150)) $$

    WHEN 'survey_area' THEN format($$
      SELECT 1 AS id, area AS geom, 'The area covers ' || round((ST_Area(area) / 10000)::numeric, 1) || ' ha' AS message,
        '<table><tr><th>Buildings</th><td>' || (SELECT count(*) FROM demo.buildings WHERE ST_Intersects(geom, area))
        || '</td></tr><tr><th>Trees</th><td>' || (SELECT count(*) FROM demo.trees WHERE ST_Intersects(geom, area))
        || '</td></tr></table>' AS message_html
      FROM ST_MakeValid(ST_Transform(ST_GeomFromText(%L, 4326), 2154)) area $$,
      coalesce(nullif(parameters ->> 'wkt', ''), nullif(parameters ->> 'map_extent', ''), 'POLYGON EMPTY'))
  END);
END
$function$;
