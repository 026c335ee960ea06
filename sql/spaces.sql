\i test/support/checks.sql
-- Z counts.
SELECT ST_AsText(path), length = 13
FROM checked_plan(pts('3 4 12', '1 0 50'), 'POINT Z (0 0 0)', 13);
SELECT status IN ('optimal', 'within_delta')
FROM checked_plan(scatter(40, 1, z => true), 'POINT Z (50 50 50)', 300);

-- Plain arrays, in any dimension. A row with a NULL is skipped.
SELECT path, stops FROM orienteer_plan('{{2}, {-5}, {1}}'::float8[], '{0}', 3);
SELECT path, stops, length = 4
FROM orienteer_plan(ARRAY[[1, 1, 1, 1, 0], [NULL, 0, 0, 0, 0], [0, 0, 0, 0, 3]], ARRAY[0, 0, 0, 0, 0], 4,
                    finish => ARRAY[2, 2, 2, 2, 0]);
SELECT path, stops FROM orienteer_plan('{}'::float8[], '{1, 2, 3}', 1);
SELECT array_dims(path), length = 8
FROM orienteer_plan(array_fill(1::float8, '{1, 64}'), array_fill(0, '{64}'), 8);
SELECT flat.stops = plain.stops, flat.length = plain.length
FROM scatter(30, 2) AS points, checked_plan(points, 'POINT(50 50)', 200) AS flat,
     orienteer_plan(ARRAY(SELECT ARRAY[ST_X(point), ST_Y(point)] FROM unnest(points) AS point),
                    '{50, 50}', 200) AS plain;

-- Geography is in metres: at 60 degrees north, 1.5 degrees east is nearer than 1 degree north.
SELECT pg_typeof(path), ST_AsEWKT(path)
FROM orienteer(pts('0 61', '1.5 60')::geography[], 'POINT(0 60)', 100000) AS path;

-- Across the antimeridian and the poles
SELECT stops
FROM orienteer_plan(pts('-179.8 0', '179 0', '180 0', '-179.9 0')::geography[], 'POINT(179.9 0)', 40000);
SELECT stops FROM orienteer_plan(pts('180 89.9', '0 89', '77 90')::geography[], 'POINT(0 89.9)', 23000);
SELECT prize = 3 FROM orienteer_plan(pts('0 -90', '90 -90', '-180 -90')::geography[], 'POINT(5 -90)', 1e-6);
SELECT prize = 2, length = 0 FROM orienteer_plan(pts('180 5', '-180 5')::geography[], 'POINT(180 5)', 0);

-- Between opposite points a vertex is added, since geography cannot hold that leg.
SELECT stops, ST_NPoints(path::geometry), length = ST_Length(path)
FROM (VALUES ('0 0', '180 0'), ('0 90', '0 -90'), ('13 52', '-167 -52')) AS pair(here, opposite),
     orienteer_plan(pts(opposite)::geography[], (pts(here))[1], 2.1e7);

-- The length is that of PostGIS to the last bit: on WGS 84, on another spheroid, on a sphere, with heights.
SELECT srid, z, bool_and(exact.prize = 6), bool_and(short.length < whole.length)
FROM unnest('{4326, 4267, 4047}'::integer[]) AS srid, unnest('{false, true}'::boolean[]) AS z,
     generate_series(1, 3) AS seed,
     LATERAL (SELECT ARRAY(SELECT ST_SetSRID(point, srid)
                           FROM unnest(scatter(7, seed, 90 / 100 ^ (seed - 1), z)) AS point)) AS input(points),
     checked_plan(points[:6], points[7], 'Infinity', on_spheroid => true) AS whole,
     checked_plan(points[:6], points[7], whole.length, on_spheroid => true) AS exact,
     checked_plan(points[:6], points[7], whole.length * (1 - 2 ^ -52::float8), on_spheroid => true) AS short
GROUP BY srid, z ORDER BY srid, z;

-- The whole globe, against brute force and at a size that needs the search
SELECT bool_and(prize = (SELECT max(cardinality(stops)) FROM every_path(points[:5], points[6], NULL, true)
                         WHERE length <= 2e7)),
       bool_and((checked_plan(points[:29], points[30], 5e7, on_spheroid => true)).status <> 'unproven')
FROM generate_series(1, 2) AS seed,
     LATERAL (SELECT ARRAY(SELECT ST_SetSRID(ST_Affine(point, 2, 0, 0, 1, -180, -90), 4326)
                           FROM unnest(scatter(30, seed, 180)) AS point)) AS input(points),
     checked_plan(points[:5], points[6], 2e7, on_spheroid => true);

-- A very long line is built another way, and must be the same to PostGIS.
SELECT ST_AsEWKB(path) = ST_AsEWKB(line), path = line, path && line, Box3D(path)::text = Box3D(line)::text
FROM unnest('{SRID=25833;POINT(3 4 5):POINT(3 4)}'::geometry[]) AS place,
     ST_Scale(place, 2, 2, 2) AS root, array_fill(place, '{60000}') AS points,
     orienteer(points, root, 9) AS path, ST_MakeLine(root || points) AS line;
SELECT ST_AsEWKB(path::geometry) = ST_AsEWKB(line), path && line::geography, ST_Length(path) = length
FROM ST_Point(0, 0, 4326) AS root, array_fill(ST_Point(3, 4, 4326), '{60000}') AS points,
     orienteer_plan(points::geography[], root, 1e6), ST_MakeLine(root || points) AS line;
