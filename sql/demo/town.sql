-- Elmsworth, a fictional town in EPSG:2154. It is laid out on a grid in metres, then bent and turned into place.
CREATE EXTENSION IF NOT EXISTS postgis;
CREATE SCHEMA IF NOT EXISTS demo;

CREATE TABLE demo.water (id serial PRIMARY KEY, name text, geom geometry(Polygon, 2154));
CREATE TABLE demo.parks (id serial PRIMARY KEY, name text NOT NULL, geom geometry(MultiPolygon, 2154));
CREATE TABLE demo.streets (id serial PRIMARY KEY, name text, kind text, geom geometry(LineString, 2154));
CREATE TABLE demo.buildings (id serial PRIMARY KEY, use text, floors integer, geom geometry(Polygon, 2154));
CREATE TABLE demo.stations (id serial PRIMARY KEY, name text, geom geometry(Point, 2154));
CREATE TABLE demo.hydrants (id serial PRIMARY KEY, ref text UNIQUE, flow integer, geom geometry(Point, 2154));
CREATE TABLE demo.trees (
  id serial PRIMARY KEY,
  code varchar(12) NOT NULL UNIQUE,
  genus text,
  height numeric(4, 1),
  planted date,
  park_id integer REFERENCES demo.parks,
  geom geometry(Point, 2154),
  import_metadata jsonb
);
CREATE TABLE demo.inspections (
  id serial PRIMARY KEY,
  hydrant_id integer NOT NULL REFERENCES demo.hydrants,
  inspected date NOT NULL,
  pressure real,
  passed boolean,
  import_metadata jsonb
);

-- From 0 to 1, and always the same for a seed, so that every town is the same.
CREATE FUNCTION pg_temp.chance(VARIADIC seed numeric[]) RETURNS float8 LANGUAGE sql IMMUTABLE
RETURN ('x' || left(md5(seed::text), 6))::bit(24)::integer / 16777216.0;

CREATE FUNCTION pg_temp.place(x float8, y float8) RETURNS geometry LANGUAGE sql IMMUTABLE
RETURN ST_SetSRID(ST_Translate(ST_Rotate(ST_Point(x + 26 * sin(y / 230), y + 32 * sin(x / 310)), 0.2), 770000, 6280000), 2154);

CREATE FUNCTION pg_temp.box(x float8, y float8, width float8, depth float8) RETURNS geometry LANGUAGE sql IMMUTABLE
RETURN ST_MakePolygon(ST_MakeLine(ARRAY[
  pg_temp.place(x, y), pg_temp.place(x + width, y), pg_temp.place(x + width, y + depth),
  pg_temp.place(x, y + depth), pg_temp.place(x, y)]));

CREATE TEMP TABLE blocks ON COMMIT DROP AS
SELECT i, j, i * 120 AS x, j * 100 AS y, park
FROM generate_series(-7, 6) i CROSS JOIN generate_series(-5, 4) j
LEFT JOIN (VALUES (0, 1, 'Linden Park'), (1, 1, 'Linden Park'), (-4, 2, 'Abbey Garden'), (4, -3, 'Mill Meadow'),
                  (4, -4, 'Mill Meadow'), (-2, -4, 'Tanners Green')) parks(i, j, park) USING (i, j)
WHERE ((i + 0.5) / 7.4) ^ 2 + ((j + 0.5) / 5.6) ^ 2 < 1;

INSERT INTO demo.water (name, geom)
SELECT 'River Elm', ST_Buffer(ST_MakeLine(pg_temp.place(x, -150 + 70 * sin(x / 260.0) + x / 14.0) ORDER BY x), 24, 'endcap=flat')
FROM generate_series(-1500, 1500, 25) x;

INSERT INTO demo.parks (name, geom)
SELECT park, ST_Multi(ST_Buffer(pg_temp.box(min(x) + 16, min(y) + 16, max(x) - min(x) + 88, max(y) - min(y) + 68), 8))
FROM blocks WHERE park IS NOT NULL GROUP BY park ORDER BY park;

WITH names(list) AS (
  VALUES ('{Alder,Barley,Cooper,Dove,Ember,Fuller,Glover,Heron,Ivy,Juniper,Kiln,Lantern,Market,Nettle,Orchard}'::text[])
), lines AS (
  SELECT list[n + 8] || ' Street' AS name, n IN (-3, 0, 3) AS is_main,
    (SELECT ST_MakeLine(pg_temp.place(n * 120, y) ORDER BY y) FROM generate_series(low, high, 20) y) AS geom
  FROM names, (SELECT i + side AS n, min(y) AS low, max(y) + 100 AS high FROM blocks, generate_series(0, 1) side GROUP BY 1) r
  UNION ALL
  SELECT list[n + 6] || ' Road', n IN (-3, 1),
    (SELECT ST_MakeLine(pg_temp.place(x, n * 100) ORDER BY x) FROM generate_series(low, high, 20) x)
  FROM names, (SELECT j + side AS n, min(x) AS low, max(x) + 120 AS high FROM blocks, generate_series(0, 1) side GROUP BY 1) r
), gaps(geom) AS (
  SELECT ST_Union(geom) FROM (SELECT geom FROM demo.parks UNION ALL SELECT ST_Buffer(geom, 6) FROM demo.water) g
)
INSERT INTO demo.streets (name, kind, geom)
SELECT name, CASE WHEN is_main THEN 'main' ELSE 'local' END, part.geom
FROM lines, gaps, ST_Dump(CASE WHEN is_main THEN lines.geom ELSE ST_Difference(lines.geom, gaps.geom) END) part
WHERE ST_Length(part.geom) > 40 ORDER BY is_main, name;

INSERT INTO demo.buildings (use, floors, geom)
SELECT CASE WHEN pg_temp.chance(i, j, 1) < 0.06 THEN 'public' WHEN pg_temp.chance(i, j, lot, side, 2) < 0.15 THEN 'shop' ELSE 'home' END,
  1 + floor(pg_temp.chance(i, j, lot, side, 3) * greatest(2, 7 - sqrt(i * i + j * j))), plot.geom
FROM blocks, generate_series(0, 4) lot, generate_series(0, 1) side,
  LATERAL (SELECT 18 + 16 * pg_temp.chance(i, j, lot, side, 4) AS depth, 14 + 5 * pg_temp.chance(i, j, lot, side, 5) AS width) size,
  LATERAL (SELECT pg_temp.box(x + 11 + lot * 20, y + 11 + side * (78 - depth), width, depth) AS geom) plot
WHERE park IS NULL AND pg_temp.chance(i, j, lot, side, 6) > 0.05 + (i * i + j * j) / 160.0
  AND NOT EXISTS (SELECT FROM demo.water WHERE ST_DWithin(water.geom, plot.geom, 10))
ORDER BY i, j, lot, side;

INSERT INTO demo.stations (name, geom)
VALUES ('North station', pg_temp.place(-300, 350)), ('East station', pg_temp.place(540, 150)), ('South station', pg_temp.place(60, -350));

INSERT INTO demo.hydrants (ref, flow, geom)
SELECT 'H' || lpad((row_number() OVER (ORDER BY i * i + j * j, i, j))::text, 3, '0'), 30 + 15 * floor(7 * pg_temp.chance(i, j, 7)), spot.geom
FROM blocks, LATERAL (SELECT pg_temp.place(x + 7, y + 50) AS geom) spot
WHERE (i + 2 * j) % 4 = 0 AND park IS NULL AND NOT EXISTS (SELECT FROM demo.water WHERE ST_DWithin(water.geom, spot.geom, 8))
ORDER BY 1;

INSERT INTO demo.trees (code, genus, height, planted, park_id, geom)
SELECT 'T' || lpad((row_number() OVER (ORDER BY i, j, n))::text, 4, '0'),
  ('{Tilia,Platanus,Quercus,Acer}'::text[])[1 + floor(4 * pg_temp.chance(i, j, n, 8))],
  4 + 22 * pg_temp.chance(i, j, n, 9), date '1960-01-01' + (22000 * pg_temp.chance(i, j, n, 10))::integer, parks.id, spot.geom
FROM blocks JOIN demo.parks ON parks.name = park, generate_series(1, 14) n,
  LATERAL (SELECT pg_temp.place(x + 18 + 84 * pg_temp.chance(i, j, n, 11), y + 18 + 64 * pg_temp.chance(i, j, n, 12)) AS geom) spot
ORDER BY 1;

CREATE INDEX ON demo.streets USING gist (geom);
CREATE INDEX ON demo.buildings USING gist (geom);
CREATE INDEX ON demo.trees USING gist (geom);
CREATE INDEX ON demo.inspections (hydrant_id, inspected);
DROP FUNCTION pg_temp.box, pg_temp.place, pg_temp.chance;
