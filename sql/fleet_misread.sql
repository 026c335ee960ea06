\i test/support/checks.sql
SET TimeZone = 'UTC';
SET DateStyle = ISO;
-- Stop 0 is the depot, and the shops are about a kilometre apart.
CREATE TEMP TABLE shop AS SELECT id, ST_Point(11.5 + id * 0.0135, 48.1)::geography AS geom FROM generate_series(0, 3) AS id;
-- It makes two calls, and each NOTICE must still come only once.
CREATE FUNCTION pg_temp.visits(stops text, vehicles text, costs text = NULL, edges text = NULL) RETURNS bigint
RETURN (SELECT count(*) / 2 FROM generate_series(1, 2) AS seed,
               orienteer_fleet(stops, 'SELECT 1 AS id, 0 AS start_id, 0 AS end_id, ' || vehicles, 0.1, costs, edges, seed => seed)
        WHERE kind = 'visit');
CREATE FUNCTION pg_temp.shops(columns text) RETURNS text
RETURN format('SELECT * FROM shop LEFT JOIN (SELECT %s) AS own ON id > 0', columns);
\set day '$$time \'08:00\' AS tw_open, time \'17:00\' AS tw_close$$'
\set van '($$30 / 3.6 AS speed, $$ || ' :day ')'
\set seconds '$$SELECT a AS start_vid, b AS end_vid, 180 * abs(a - b) AS agg_cost FROM generate_series(0, 3) AS a, generate_series(0, 3) AS b$$'
\set street '$$SELECT 1 AS id, 1 AS source, 2 AS target, 540 AS cost, 540 AS reverse_cost, \'SRID=4326;LINESTRING(11.5 48.1, 11.5405 48.1)\'::geometry AS geom$$'

-- Clean input gets no NOTICE.
SELECT pg_temp.visits(pg_temp.shops($$interval '45 s' AS service, time '09:00' AS tw_open, time '09:00' + '2 h' AS tw_close$$), :van);
SELECT pg_temp.visits(pg_temp.shops('600 AS service, 32400 AS tw_open'), :van || ', 28800 AS budget, 43200 AS break_open, 46800 AS break_close, 1800 AS break_length');
SELECT pg_temp.visits(pg_temp.shops('45 AS service, 540 AS tw_open'), '500 AS speed, 480 AS tw_open, 480 AS budget');
SELECT pg_temp.visits(pg_temp.shops($$interval '1 h' AS service, time '16:00' AS tw_open, time '02:00' AS tw_close$$), $$130 / 3.6 AS speed, time '15:00' AS tw_open$$);
SELECT pg_temp.visits($$SELECT *, CASE id WHEN 0 THEN time '08:30' ELSE '09:00' END AS tw_open FROM shop$$, :van);
SELECT pg_temp.visits('SELECT *, true AS required FROM shop', :van);
SELECT pg_temp.visits('TABLE shop', :day, :seconds), pg_temp.visits('TABLE shop', :day || ', 1.2 AS speed', :seconds),
       pg_temp.visits('TABLE shop', :van, replace(:seconds, '180', '1300')), pg_temp.visits('SELECT id, geom::geometry FROM shop', :day, NULL, :street);
SELECT pg_temp.visits('SELECT id, ST_Point(id * 30.5, 2.5) AS geom FROM shop', '1.4 AS speed, ' || :day);

-- Minutes and hours as plain numbers beside the clock
SELECT pg_temp.visits(pg_temp.shops('45 AS service'), :van);
SELECT pg_temp.visits('TABLE shop', :van || $$, time '12:00' AS break_open, time '13:00' AS break_close, 30 AS break_length, 8 AS budget$$);
SELECT pg_temp.visits(pg_temp.shops('540 AS tw_open'), :van);
SELECT pg_temp.visits(pg_temp.shops('0.375 AS tw_open'), :van);

-- Speeds
SELECT pg_temp.visits('TABLE shop', '50 AS speed, ' || :day);
SELECT pg_temp.visits('SELECT id, ST_Transform(geom::geometry, 25832) AS geom FROM shop', '30 AS speed, ' || :day);
SELECT pg_temp.visits('TABLE shop', :van, :seconds);
SELECT pg_temp.visits('TABLE shop', :day, replace(:seconds, '180', '3'));
SELECT pg_temp.visits('SELECT id, geom::geometry FROM shop', :van, NULL, :street);
SELECT count(*) FROM orienteer_route($$SELECT *, interval '5 min' AS service FROM shop$$, 0, 3600, speed => 50);

-- In plain numbers, the length of the day tells whether they are seconds.
SELECT pg_temp.visits('TABLE shop', '50 AS speed, 28800 AS budget');
SELECT count(*) FROM orienteer_route('TABLE shop', 0, 14400, costs_sql => :seconds, speed => 30 / 3.6);
SELECT pg_temp.visits('TABLE shop', '80 AS speed, 480 AS budget'), pg_temp.visits('TABLE shop', '14400 AS budget', :seconds);

-- Longitude and latitude with no SRID
SELECT pg_temp.visits('SELECT id, ST_SetSRID(geom::geometry, 0) AS geom FROM shop', :van);
SELECT pg_temp.visits('SELECT id, ST_SetSRID(geom::geometry, 0) AS geom FROM shop', '480 AS tw_open, 1020 AS tw_close');

-- Hours
SELECT pg_temp.visits($$SELECT *, time '09:00' AS tw_open, time '16:00' AS tw_close FROM shop$$, :van);
SELECT pg_temp.visits(pg_temp.shops($$interval '1 h' AS service, time '09:00' AS tw_open, time '09:30' - interval '1 h' AS tw_close$$), :van);
SELECT pg_temp.visits(pg_temp.shops($$time '00:00' AS tw_open, time '00:00' AS tw_close$$), :van);
SELECT pg_temp.visits($$SELECT *, CASE id WHEN 0 THEN time '19:00' END AS tw_open FROM shop$$, :van);
SELECT pg_temp.visits($$SELECT *, CASE id WHEN 0 THEN 100 END AS tw_close FROM shop$$, '500 AS speed, 480 AS tw_open');
SELECT pg_temp.visits('TABLE shop', :van || $$, time '06:00' AS break_open, time '07:00' AS break_close, 900 AS break_length, true AS break_always$$);
SELECT pg_temp.visits(pg_temp.shops($$interval '3 h' AS service, time '09:00' AS tw_open, time '10:00' AS tw_close$$), $$10 AS speed, time '08:00' AS tw_open$$);
SELECT pg_temp.visits(pg_temp.shops($$timestamp '2027-05-03 12:00' AS tw_close$$), '10 AS speed');

-- A required depot, and other solvers' names
SELECT pg_temp.visits('SELECT *, id < 2 AS required FROM shop', :van);
SELECT pg_temp.visits('SELECT *, 1 AS priority, 1 AS required_skills, 1 AS service_min, 1 AS start_time, 1 AS pickup, 1 AS delivery, 1 AS vehicle_id FROM shop', :van);
SELECT pg_temp.visits('TABLE shop', :van || ', 1e9 AS fixed_cost, 1 AS cost_per_km');
SELECT refusal(format('SELECT pg_temp.visits(%L, %L)', stops, :van))
FROM unnest(ARRAY['SELECT 0 AS id, 48.1 AS "Lat", 11.5 AS lon', 'SELECT 0 AS id, 1 AS x, 2 AS y']) AS stops;

-- Groups go by the type's own equality, and a blank name is none. Each case has three stops.
CREATE COLLATION pg_temp.exact FROM "C";
SELECT ids, pg_temp.visits(format('SELECT *, (%s)[id] AS group_id FROM shop', ids), :van)
FROM unnest(ARRAY[$$'{1 day, 24 hours, 25 hours}'::interval[]$$, $$'{1.0, 1.00, 1}'::numeric[]$$, $$'{0, -0, 1}'::float8[]$$,
                  $$ARRAY[ROW(1.0, 2), ROW(1.00, 2), ROW(1.0, 3)]$$, $$'{"a", "a ", b}'::bpchar[]$$, $$'{"a", "a ", a}'::varchar[] COLLATE pg_temp.exact$$,
                  $$ARRAY['{"a": 1.0}', '{"a": 1}', '2']::jsonb[]$$, $$ARRAY['1', '1', '2']::json[]$$, $$'{"", "", " "}'::text[]$$]) AS ids;
SET extra_float_digits = -3;
SELECT pg_temp.visits('SELECT *, 1 + id * 1e-15::float8 AS group_id FROM shop', :van);
SELECT ids, pg_temp.visits(format('SELECT *, %s AS group_id FROM shop', ids), :van)
FROM unnest(ARRAY['(round(1, id), true)', $$(id / 2, 'morning')$$, $$ARRAY[(id / 2, '{}'::json)]$$]) AS ids;
RESET extra_float_digits;

-- Why there is no plan
CREATE FUNCTION pg_temp.needed(columns text) RETURNS text RETURN pg_temp.shops('true AS required, ' || columns);
SELECT reason FROM orienteer_dispatch('SELECT id, geom, 100 AS service FROM shop WHERE id = 1',
                                      'SELECT 1 AS id, 130 AS tw_close, 40 AS break_open, 50 AS break_close, 5 AS break_length');
\set VERBOSITY terse
SELECT count(*) FROM orienteer_fleet(pg_temp.needed('100 AS service'), 'SELECT 1 AS id, 1000 AS speed, 130 AS tw_close, 40 AS break_open, 50 AS break_close, 5 AS break_length');
SELECT count(*) FROM orienteer_fleet(pg_temp.needed('2 AS demand'), 'SELECT 1 AS id, 5 AS capacity');
SELECT count(*) FROM orienteer_fleet(pg_temp.needed('2 AS demand'), 'SELECT generate_series(1, 2) AS id, 3 AS capacity');
SELECT count(*) FROM orienteer_fleet(pg_temp.needed('2 AS demand'), 'SELECT 1 AS id, 2 AS max_stops');
SELECT count(*) FROM orienteer_fleet(pg_temp.needed('20 AS service'), 'SELECT 1 AS id, 1000 AS speed, 50 AS budget');
SELECT count(*) FROM orienteer_fleet(pg_temp.needed('10 AS tw_open, 10.5 AS tw_close'), 'SELECT 1 AS id, 1000 AS speed');
SELECT count(*) FROM orienteer_fleet(pg_temp.needed('0 AS service'), 'SELECT 1 AS id, 1500 AS max_distance');
SELECT count(*) FROM orienteer_fleet('SELECT *, id = 1 AS required FROM shop', 'SELECT 1 AS id, 1 AS max_stops',
                                     plan_sql => 'SELECT 1 AS vehicle_id, 1 AS seq, 3 AS id, true AS locked');
