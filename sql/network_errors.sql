\i test/support/checks.sql
CREATE TEMP TABLE way (id bigint, source bigint, target bigint, cost float8, geom geometry);
INSERT INTO way VALUES (1, 1, 2, 1, 'SRID=4326;LINESTRING(10 60, 10.001 60)'), (-7, 2, 1, 1, 'SRID=4326;LINESTRING(10.001 60, 10 60)');
CREATE FUNCTION pg_temp.try(edges text, more text = '', root text = 'ST_Point(10, 60, 4326)', points text = '''{}''') RETURNS text
RETURN refusal(format('SELECT orienteer_network(%L, %s, %s, 10 %s)', edges, points, root, more));

-- Columns.
SELECT pg_temp.try(format('SELECT %s FROM way', columns)) FROM unnest(ARRAY[
    'id AS gid, source, target, cost, geom', 'id, target, cost, geom', 'id, source, target, cost AS reverse_cost, geom', 'id, source, target, cost',
    'id, source, nullif(target, 1) AS target, cost, geom', 'id, source / 2.0 AS source, target, cost, geom',
    'id, source, target, cost, ST_AsText(geom) AS geom', 'id, source, target, cost, ''NaN''::float8 AS reverse_cost, geom']) AS columns;
SELECT pg_temp.try('SELECT * FROM way WHERE false');
SELECT pg_temp.try('DELETE FROM way RETURNING *') LIKE '0A000 %';

-- Broken lines.
SELECT pg_temp.try(format('SELECT id, source, target, cost, CASE id WHEN -7 THEN %L ELSE geom END AS geom FROM way', line))
FROM unnest(ARRAY[NULL, 'SRID=4326;LINESTRING EMPTY', 'SRID=4326;MULTILINESTRING EMPTY', 'SRID=4326;POINT(10 60)',
                  'SRID=4326;MULTILINESTRING((0 0, 1 1), (2 2, 3 3))', 'SRID=4326;CIRCULARSTRING(0 0, 1 1, 2 0)',
                  'SRID=4326;LINESTRING(10 60, NaN 60)', 'SRID=4326;LINESTRING(10 60, 1e300 60)', 'SRID=4326;LINESTRING(10 60, 10 600)',
                  'SRID=3857;LINESTRING(10 60, 11 60)', 'LINESTRING(10 60, 11 60)']) AS line;
SELECT pg_temp.try('SELECT id, source, target, cost, ST_MakeLine(ARRAY[ST_StartPoint(geom)]) AS geom FROM way');

-- Points.
SELECT pg_temp.try('TABLE way', root => 'ST_Point(10, 60)');
SELECT pg_temp.try('TABLE way', points => 'ARRAY[ST_Point(10, 60, 4326), ST_Point(10, 60, 3857)]');
SELECT pg_temp.try('TABLE way', points => 'ARRAY[ST_Point(10, 60, 4326), ST_Point(60, 100, 4326)]');
SELECT pg_temp.try('TABLE way', root => 'ST_Point(10, 60.01, 4326)');
SELECT pg_temp.try('TABLE way', ', finish => ST_Point(60, 10, 4326)');
SELECT pg_temp.try('SELECT id, source, target, cost, ST_SetSRID(geom, 0) AS geom FROM way', ', snap_within => 2.5', root => 'ST_Point(10, 63)');
SELECT pg_temp.try('SELECT id, source, target, -cost AS cost, geom FROM way');
SELECT pg_temp.try('SELECT i AS id, i AS source, -i AS target, cost, geom FROM way, generate_series(1, 30) AS i WHERE id = 1');

-- Other arguments.
SELECT pg_temp.try('TABLE way', more) FROM unnest(ARRAY[
    ', service => -1', ', service => ''Infinity''', ', snap_within => ''NaN''', ', method => ''ptas''', ', prizes => ''{1}''']) AS more;
SET orienteering.max_memory = '64kB';
SELECT left(pg_temp.try('SELECT way.* FROM way, generate_series(1, 1000)'), 5);
