\i test/support/checks.sql
-- NULL in, NULL out
SELECT orienteer(NULL, 'POINT(0 0)'::geometry, 1), orienteer(pts('1 0'), NULL, 1),
       orienteer(pts('1 0'), 'POINT(0 0)', NULL), orienteer_plan(NULL, '{0}'::float8[], 1),
       orienteer_plan(pts('1 0')::geography[], NULL, 1);
SELECT orienteer(array_agg(point), 'POINT(0 0)', 1) FROM unnest(pts('1 0')) AS point WHERE false;

-- Any other NULL takes the default.
SELECT stops, status FROM orienteer_plan(pts('1 0'), 'POINT(0 0)', 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL);

-- NULL and EMPTY elements are skipped, whatever their type, SRID or dimension.
SELECT stops
FROM orienteer_plan(ARRAY[NULL, 'POINT EMPTY', 'POINT(2 0)', 'MULTIPOINT EMPTY', 'POINT Z EMPTY',
                          'SRID=3857;POLYGON EMPTY', 'GEOMETRYCOLLECTION(POINT EMPTY)',
                          'POINT(1 0)']::geometry[], 'POINT(0 0)', 2);
SELECT stops, prize = 7
FROM orienteer_plan(ARRAY[NULL, 'POINT EMPTY', 'POINT(1 0)']::geography[], 'POINT(0 0)', 1e6,
                    prizes => '{100, 100, 7}');
SELECT stops FROM orienteer_plan(ARRAY[NULL, NULL]::geometry[], 'POINT(0 0)', 2);

-- Subscripts are the caller's. Prizes go with points by position.
SELECT stops FROM orienteer_plan('[-1:1]={POINT(3 0):POINT(1 0):POINT(2 0)}'::geometry[], 'POINT(0 0)', 3);
SELECT stops
FROM orienteer_plan('[10:11]={POINT(1 0):POINT(-1 0)}'::geometry[], 'POINT(0 0)', 1, prizes => '{1, 2}');
SELECT stops FROM orienteer_plan('[2147483645:2147483646][0:0]={{2}, {1}}'::float8[], '[5:5]={0}', 3);

-- A MULTIPOINT of one point is that point, and M is ignored.
SELECT ST_AsText(orienteer(ARRAY['MULTIPOINT(1 0)', 'POINT(2 0)']::geometry[], 'MULTIPOINT(0 0)', 3,
                           finish => 'MULTIPOINT(3 0)'));
SELECT ST_AsText(orienteer(ARRAY['POINT M (1 0 99)', 'MULTIPOINT M (2 0 -5)']::geometry[], 'POINT(0 0)', 2));
SELECT ST_AsText(orienteer(ARRAY['POINT ZM (0 3 4 99)']::geometry[], 'POINT Z (0 0 0)', 5));

-- However PostGIS stores a point, it is read alike.
SELECT srid, count(DISTINCT ST_AsEWKT(orienteer(ARRAY[ST_SetSRID(point, srid)], ST_PointZ(0, 0, 0, srid), 9)))
FROM unnest('{0, 3857, 998999}'::integer[]) AS srid,
     unnest(ARRAY['POINT Z (1 2 3)', 'POINT ZM (1 2 3 4)', 'MULTIPOINT ZM (1 2 3 4)',
                  PostGIS_AddBBox('POINT Z (1 2 3)')]) AS point
GROUP BY srid ORDER BY srid;

-- A NULL or zero prize is worth nothing.
SELECT stops, prize = 2
FROM orienteer_plan(pts('1 0', '2 0', '3 0', '-1 0'), 'POINT(0 0)', 9, prizes => '{NULL, 0, 2, -0}');

SELECT stops FROM orienteer_plan(pts('1 0'), 'POINT(0 0)', 1, method => 'SeArCh');

-- Typed columns, domains, and integer or numeric arrays
CREATE DOMAIN pg_temp.spot AS geometry(Point, 25833);
CREATE TEMP TABLE shop (geom pg_temp.spot, visitors integer, turnover numeric);
INSERT INTO shop VALUES ('SRID=25833;POINT(1 0)', 5, 0.5), ('SRID=25833;POINT(-1 0)', 3, 1.5);
SELECT ST_AsText(orienteer(array_agg(geom), ST_Point(0, 0, 25833), 1, prizes => array_agg(visitors))),
       ST_AsText(orienteer(array_agg(geom), ST_Point(0, 0, 25833), 1, prizes => array_agg(turnover)))
FROM shop;

-- Arrays that are stored compressed or out of line, or that PL/pgSQL holds expanded
CREATE TEMP TABLE stored (plain geometry[], packed geometry[], outside geometry[]);
ALTER TABLE stored ALTER packed SET STORAGE MAIN, ALTER outside SET STORAGE EXTERNAL;
INSERT INTO stored
SELECT points, points, points
FROM (SELECT array_fill(NULL::geometry, ARRAY[count]) || array_fill('POINT(1 0)'::geometry, ARRAY[count])
      FROM unnest('{1, 300, 20000}'::integer[]) AS count) AS input(points);
SELECT (orienteer_plan(plain, 'POINT(0 0)', 1)).prize::integer,
       (orienteer_plan(packed, 'POINT(0 0)', 1)).prize::integer,
       (orienteer_plan(outside, 'POINT(0 0)', 1)).prize::integer
FROM stored;
DO $$
DECLARE
    points geometry[];
BEGIN
    FOR i IN 1..3 LOOP
        points[2 * i] := ST_Point(i, 0);
    END LOOP;
    RAISE INFO '%', (orienteer_plan(points, 'POINT(0 0)', 3)).stops;
END
$$;

-- Longitude and latitude as geometry are degrees, with one notice a statement.
SELECT ST_AsEWKT(orienteer(ARRAY[ST_Point(13, 52, 4326)], ST_Point(11, 52, 4326), budget))
FROM generate_series(1, 2) AS budget;
SELECT length = 2 FROM orienteer_ktsp(ARRAY[ST_Point(13, 52, 4258)], ST_Point(11, 52, 4258), 1);
SELECT length = 2 FROM orienteer_plan(ARRAY[ST_Point(13, 52, 3857)], ST_Point(11, 52, 3857), 2);
SELECT length = 2 FROM orienteer_plan(ARRAY[ST_Point(13, 52, 123456)], ST_Point(11, 52, 123456), 2);
