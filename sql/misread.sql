\i test/support/checks.sql
-- Input that is probably not what its author believes is read rightly, or gets a remark.
CREATE FUNCTION pg_temp.trip(stops_sql text, costs_sql text, budget float8, end_id bigint = NULL) RETURNS text
RETURN (SELECT string_agg(id::text || ':' || agg_cost::text, ' ' ORDER BY seq)
        FROM orienteer_route(stops_sql, 1, budget, end_id => end_id, costs_sql => costs_sql));
CREATE FUNCTION pg_temp.legs(legs text) RETURNS text
RETURN 'SELECT * FROM (VALUES ' || legs || ') AS leg(start_vid, end_vid, agg_cost)';
\set three '\'SELECT generate_series(1, 3) AS id\''

-- Rows as from pgr_dijkstra, on a line of edges that cost 100, count at the end of their path.
CREATE TEMP VIEW step AS
SELECT step + 1 AS path_seq, start_vid, end_vid, start_vid + step * sign(end_vid - start_vid)::integer AS node,
       CASE WHEN step < abs(end_vid - start_vid) THEN step + 7 ELSE -1 END AS edge,
       CASE WHEN step < abs(end_vid - start_vid) THEN 100 ELSE 0 END AS cost, 100 * step AS agg_cost
FROM generate_series(1, 3) AS start_vid, generate_series(1, 3) AS end_vid,
     generate_series(0, abs(end_vid - start_vid)) AS step
WHERE start_vid <> end_vid;
SELECT pg_temp.trip(:three, sql, 50), pg_temp.trip('SELECT generate_series(1, 3, 2) AS id', sql, 999)
FROM unnest(ARRAY['path_seq, node, edge, cost', 'node, edge', 'path_seq, node', 'path_seq']) AS columns,
     format('SELECT start_vid, end_vid, agg_cost, %s FROM step', columns) AS sql;
SELECT pg_temp.trip('SELECT generate_series(1, 2) AS id', 'SELECT start_vid, end_vid, agg_cost FROM step', 50);
-- A column that merely has one of those names is ignored.
SELECT pg_temp.trip(:three, 'SELECT i AS start_vid, i + 1 AS end_vid, 5 AS agg_cost, i AS edge, 1 AS cost, 2 AS cost
                             FROM generate_series(1, 2) AS i', 50);

-- A matrix on other vertices, an empty one, one counted from 0, and one triangle
SELECT pg_temp.trip(:three, pg_temp.legs('(-1, -2, 1), (-2, -3, 1)'), 9);
SELECT pg_temp.trip(:three, pg_temp.legs('(1, 2, 1)') || ' WHERE false', 9, 1);
SELECT pg_temp.trip(:three, pg_temp.legs('(0, 1, 1), (1, 2, 1), (2, 1, 1)'), 9);
SELECT pg_temp.trip(:three, pg_temp.legs('(1, 2, 1), (1, 3, 1), (2, 3, 1)'), 9, 1);
SELECT pg_temp.trip(:three, pg_temp.legs('(2, 1, 1), (3, 1, 1), (3, 2, 1)'), 9, 1);
-- A one-way ring is sound, and so is a NULL for no leg.
SELECT pg_temp.trip(:three, pg_temp.legs('(1, 2, 1), (2, 3, 1), (3, 1, 1)'), 9, 1);
SELECT pg_temp.trip(:three, pg_temp.legs('(1, 2, 120), (2, 1, 130), (1, 3, NULL)'), 999, 1);
-- Stops whose snap failed
SELECT pg_temp.trip('SELECT * FROM (VALUES (1, 1), (3, NULL), (2, NULL)) AS stop(id, vid)',
                    pg_temp.legs('(1, 2, 1), (2, 3, 1)'), 9);

-- Whole numbers of any type, to their last digit
SELECT pg_temp.trip(format('SELECT i::%1$s AS id, (i * 10)::%1$s AS vid FROM generate_series(1, 2) AS i', type),
                    format('SELECT 10::%1$s AS start_vid, 20::%1$s AS end_vid, 3 AS agg_cost', type), 9)
FROM unnest(ARRAY['numeric(9, 0)', 'numeric(12, 3)', 'float8', 'real', 'smallint']) AS type;
SELECT pg_temp.trip('SELECT unnest(ARRAY[1, 9223372036854775806.0, 9223372036854775807.0]) AS id',
                    pg_temp.legs('(1, 9223372036854775806, 1), (9223372036854775806, 9223372036854775807, 1)'), 9);
SELECT refusal(format('SELECT pg_temp.trip(%L, pg_temp.legs(''(1, 1, 0)''), 9)', 'SELECT ' || columns))
FROM unnest(ARRAY['1.5 AS id', '1e19 AS id', '''NaN''::float8 AS id', '''Infinity''::numeric AS id',
                  '1 AS id, 2.25::real AS vid', 'md5('''')::uuid AS id']) AS columns;
-- The hint for a uuid works, and an interval is seconds.
CREATE TEMP TABLE customer AS
SELECT md5(i::text)::uuid AS id, ST_Point(200 * i, 0) AS geom, interval '1.5 min' AS service FROM generate_series(1, 3) AS i;
SELECT array_agg(cost)
FROM orienteer_route('SELECT row_number() OVER (ORDER BY id) AS id, geom, service FROM customer', 1, 900);

-- A projection that stretches, and two that do not
SELECT cardinality(stops)
FROM orienteer_plan(ARRAY[ST_Transform(ST_Point(10.01, 60, 4326), 3857)], ST_Transform(ST_Point(10, 60, 4326), 3857), 1000);
SELECT cardinality(stops)
FROM (VALUES (25832, 60), (3035, 60), (3857, 1)) AS input(srid, latitude),
     orienteer_plan(ARRAY[ST_Transform(ST_Point(10.005, latitude, 4326), srid)],
                    ST_Transform(ST_Point(10, latitude, 4326), srid), 1000);

-- Nothing in reach: swapped axes, feet with the root among the points, and metres of Z over degrees
SELECT stops FROM orienteer_plan(ARRAY[ST_Point(13.4, 52.5)::geography], ST_Point(52.5, 13.4), 5000);
SELECT stops FROM orienteer_plan(ARRAY[ST_Point(990000, 200000, 2263), ST_Point(993000, 204000, 2263)],
                                 ST_Point(990000, 200000, 2263), 2000);
SELECT stops FROM orienteer_plan(ARRAY[ST_PointZ(13.4, 52.5, 80, 4326)], ST_PointZ(13.4, 52.5, 30, 4326), 1);

-- Degrees with no SRID. Without a limit, or with coordinates that cannot be degrees, there is no remark.
SELECT round(length) FROM orienteer_plan('{"POINT(13.38 52.52)", "POINT(2.35 48.85)"}'::text[]::geometry[], ST_Point(13.38, 52.52), 5000);
SELECT count(*) FROM orienteer_route('SELECT i AS id, ST_Point(13 + i, 52) AS geom FROM generate_series(1, 3) AS i', 1, 5000);
SELECT round(length) FROM orienteer_plan(pts('2.35 48.85'), ST_Point(13.38, 52.52), 'Infinity');
SELECT round(length) FROM orienteer_plan(pts('200 200'), ST_Point(200, 210), 5000);

-- Misnamed columns are still ignored. Beside the right one, such a name is no slip.
SELECT max(agg_prize)
FROM orienteer_route('SELECT 1 AS id, ST_Point(0, 0) AS geom, 7 AS "Score", 5 AS service_time, 0 AS tw_close, 9 AS demand', 1, 1);
SELECT max(agg_prize) FROM orienteer_route('SELECT 1 AS id, ST_Point(0, 0) AS geom, 7 AS score, 2 AS prize, 1 AS name', 1, 1);

-- Once for each statement, however many calls it makes
SELECT count(*) FROM generate_series(1, 3) AS budget,
                     orienteer_route('SELECT 1 AS id, ST_Point(0, 0) AS geom, 7 AS prizes', 1, budget);
SELECT count(*) FROM orienteer_route('SELECT 1 AS id, ST_Point(0, 0) AS geom, 7 AS reward', 1, 1);

-- The caller's parameters, variables and rows
SELECT refusal($$SELECT orienteer_route('SELECT * FROM customer WHERE service > $1', 1, 1)$$);
SELECT refusal($$DO $f$ DECLARE wanted integer; BEGIN PERFORM orienteer_route('SELECT wanted AS id', 1, 1); END $f$ $$);
SELECT refusal($$SELECT FROM customer AS c, orienteer_route('SELECT c.geom', 1, 1)$$);

-- A stop comes back with its measure.
SELECT ST_AsText(geom) FROM orienteer_route($$SELECT 1 AS id, 'POINTM(1 2 3)'::geometry AS geom$$, 1, 1)
UNION ALL
SELECT ST_AsText(geom) FROM orienteer_route($$SELECT 1 AS id, 'MULTIPOINT ZM(1 2 3 4)'::geography AS geom$$, 1, 1);
