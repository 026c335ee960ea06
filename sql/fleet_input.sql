\i test/support/checks.sql
CREATE TEMP TABLE shop AS SELECT id, ST_Point(10 * id, 1000) AS geom FROM generate_series(0, 5) AS id;
CREATE FUNCTION pg_temp.plan(stops text, vehicles text, plan_sql text = NULL) RETURNS text
RETURN (SELECT string_agg(concat_ws(':', vehicle_id, coalesce(id::text, kind), reason), ' ')
        FROM orienteer_fleet(stops, vehicles, plan_sql => plan_sql, skipped => true));
\set van '\'SELECT 1 AS id, 0 AS start_id\''

-- Free ends have no row, and neither has a vehicle that cannot reach its end.
SELECT vehicle_id, seq, kind, id, ST_AsText(leg), arrival, departure, prize, total_prize, upper_bound, status
FROM orienteer_fleet('SELECT *, id AS tw_open, CASE id WHEN 1 THEN 5 END AS tw_close FROM shop WHERE id IN (0, 1, 2, 5)',
                     'SELECT * FROM (VALUES (-1, 0, 5, 20), (2, NULL, NULL, 20)) AS v(id, start_id, end_id, budget)');
-- A break is taken where the vehicle stands.
SELECT seq, kind, id, ST_AsText(geom), arrival, waiting_time, departure
FROM orienteer_fleet('SELECT * FROM shop WHERE id < 3',
                     'SELECT 1 AS id, 0 AS start_id, 25 AS tw_close, 10 AS break_open, 12 AS break_close, 5 AS break_length');
-- Geography is metres, and comes back as geometry.
SELECT ST_AsEWKT(leg), travel_time = ST_Length(leg::geography) / 2
FROM orienteer_fleet('SELECT id, ST_Point(id, 50)::geography AS geom FROM generate_series(0, 1) AS id', :van || ', 2 AS speed')
WHERE kind = 'visit';

-- Nothing to choose from
SELECT pg_temp.plan('SELECT * FROM shop WHERE id < 2', 'SELECT 1 AS id WHERE false');
SELECT pg_temp.plan('SELECT * FROM shop WHERE id = 0', :van), pg_temp.plan('TABLE shop LIMIT 0', 'SELECT 1 AS id'),
       pg_temp.plan('SELECT 1 AS id, NULL AS geom', 'SELECT 1 AS id'), pg_temp.plan(NULL, :van);
SELECT count(*) FROM orienteer_fleet('TABLE shop', :van || ', 5 AS budget');

-- No plan: the NOTICE names a stop.
SELECT pg_temp.plan('SELECT *, id = 4 AS required FROM shop', :van || ', 35 AS budget');
SELECT pg_temp.plan('SELECT *, id = 4 AS required, id AS demand FROM shop', :van || ', 3 AS capacity');
SELECT pg_temp.plan('SELECT *, true AS required FROM shop WHERE id = 2', 'SELECT 1 AS id WHERE false');
SELECT count(*) FROM orienteer_fleet('SELECT *, id = 4 AS required FROM shop', :van, snap_within => 5, edges_sql =>
    $$SELECT 1 AS id, 1 AS source, 2 AS target, 30 AS cost, 'LINESTRING(0 1000, 30 1000)'::geometry AS geom$$);

-- A group may have a name, and one of its stops stands in for a required one that has no place.
SELECT pg_temp.plan($$SELECT id, CASE WHEN id <> 1 THEN geom END AS geom, 'park' AS group_id, id = 1 AS required, 0 AS prize
                      FROM shop WHERE id < 4$$, :van);

-- An earlier plan: locked rows begin the route, wherever they stood.
CREATE FUNCTION pg_temp.earlier(rows text) RETURNS text
RETURN 'SELECT * FROM (VALUES ' || rows || ') AS plan(vehicle_id, seq, id, locked)';
SELECT pg_temp.plan('TABLE shop', :van, pg_temp.earlier('(1, 1, 5, false), (1, 2.5, 2, true), (1, 2, 1, true), (1, 0, 0, true)'));
SELECT pg_temp.plan('SELECT * FROM shop WHERE id < 4', :van, pg_temp.earlier('(1, 1, 3, true), (NULL, NULL, 2, NULL), (1, 2, NULL, true)'));
-- What is gone, repeated or no longer fits is dropped.
SELECT pg_temp.plan('SELECT * FROM shop WHERE id < 4', :van || ', 25 AS budget',
                    pg_temp.earlier('(1, 1, 1, true), (1, 2, 99, true), (7, 1, 2, false), (1, 3, 1, false), (1, 4, 3, false)'));

-- Names
SELECT pg_temp.plan('SELECT id AS "ID", geom, 2 AS prizes, 1 AS opens, 3 AS colour FROM shop WHERE id < 2', :van || ', 9 AS shift_end');
SELECT pg_temp.plan('SELECT *, 2 AS demnad FROM shop WHERE id < 2', :van || ', 9 AS "Capcity", 1 AS seed');
SELECT pg_temp.plan('SELECT *, 1 AS opens, numrange(1, 99) AS windows FROM shop WHERE id < 2', :van);
SELECT pg_temp.plan('SELECT * FROM shop WHERE id < 2', :van || ', 1 AS break_open, 9 AS break_length');
SELECT refusal(format('SELECT pg_temp.plan(%L, %L, %L)', stops, vehicles, plan))
FROM (VALUES ('SELECT *, 1 AS tw_start FROM shop', :van, NULL),
             ('TABLE shop', :van || ', 1 AS "MAX_Load"', NULL),
             ('TABLE shop', 'SELECT 0 AS start_id', NULL),
             ('TABLE shop', :van, 'SELECT 1 AS id, 1 AS seq'),
             ('TABLE shop', :van, pg_temp.earlier('(1, NULL::integer, 2, true)')),
             ('TABLE shop', 'SELECT 1 AS id, 9 AS end_id', NULL),
             ('TABLE shop', 'SELECT 1 AS id FROM shop', NULL),
             ('SELECT id, NULL AS geom FROM shop', :van, NULL),
             ('SELECT 1 AS id, NULL AS geom, true AS required', 'SELECT 1 AS id', NULL),
             ('SELECT *, -id AS demand FROM shop', :van, NULL),
             ('SELECT *, ARRAY[1.5] AS vehicles FROM shop', :van, NULL),
             ('SELECT *, 1 AS vehicles FROM shop', :van, NULL),
             ('TABLE shop', :van || ', 0 AS speed', NULL),
             ('TABLE shop', :van || ', -1 AS budget', NULL),
             ('TABLE shop', :van || $$, 'NaN'::float8 AS capacity$$, NULL),
             ('TABLE shop', :van || ', 1.5 AS max_stops', NULL),
             ('TABLE shop', 'SELECT generate_series(1, 1001) AS id', NULL),
             ('SELECT generate_series(0, 1000000) AS id, NULL AS geom', :van, NULL)) AS input(stops, vehicles, plan);
SELECT refusal(format($$SELECT orienteer_fleet('TABLE shop', 'SELECT 1 AS id', %s)$$, arguments))
FROM unnest(ARRAY[$$method => 'ptas'$$, $$costs_sql => '', edges_sql => ''$$, 'snap_within => -1']) AS arguments;

-- The names of groups count against the cap on memory.
SET orienteering.max_memory = '8MB';
SELECT split_part(refusal(format($$SELECT orienteer_fleet('SELECT id, ST_Point(id, 0) AS geom, 0 AS prize, rpad(id::text, %s) AS group_id
                                                           FROM generate_series(1, 1000) AS id', 'SELECT 1 AS id')$$, letters)), ' ', 1)
FROM unnest('{10, 10000}'::integer[]) AS letters;
