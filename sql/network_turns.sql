\i test/support/checks.sql
-- Streets of 100 that cost their length. 1 leads east to a junction, from which 2 goes on and 3 goes north. 4 and 5 close
-- a block. 6 is a dead end, and 7 leads on from the block.
--
--                  +--5--+--7--+
--                  3     4
--            +--1--+--2--+
--                  6
CREATE TEMP TABLE plain (id bigint, source bigint, target bigint, geom geometry);
INSERT INTO plain VALUES
    (1, 1, 2, 'LINESTRING(0 0, 100 0)'), (2, 2, 3, 'LINESTRING(100 0, 200 0)'), (3, 2, 4, 'LINESTRING(100 0, 100 100)'),
    (4, 3, 5, 'LINESTRING(200 0, 200 100)'), (5, 5, 4, 'LINESTRING(200 100, 100 100)'), (6, 2, 6, 'LINESTRING(100 0, 100 -150)'),
    (7, 5, 7, 'LINESTRING(200 100, 300 100)');
CREATE FUNCTION pg_temp.way(rules text, root text = '50 0', finish text = '100 20', points geometry[] = '{}', prizes float8[] = NULL,
                            budget float8 = 1000) RETURNS text LANGUAGE sql AS $$
    SELECT concat_ws(' | ', edges, nullif(stops, '{}'), cost, status)
    FROM orienteer_network('SELECT *, ' || rules || ' FROM plain', points, (pts(root))[1], budget, 0, (pts(finish))[1], prizes)
$$;
\set no_left 'CASE id WHEN 1 THEN ARRAY[3] END AS banned_turns'

-- The way round a ban is a U-turn, unless that costs more than the block. At a dead end it is free, unless it is banned.
SELECT pg_temp.way('NULL AS banned_turns, NULL AS only_turns, NULL AS u_turn_cost, NULL AS no_stopping');
SELECT pg_temp.way(:'no_left');
SELECT pg_temp.way(:'no_left' || ', 30 AS u_turn_cost');
SELECT pg_temp.way(:'no_left' || ', interval ''2 min'' AS u_turn_cost');
SELECT pg_temp.way('CASE id WHEN 1 THEN ARRAY[3] WHEN 6 THEN ARRAY[6] END AS banned_turns, -1 AS u_turn_cost');
SELECT pg_temp.way('CASE id WHEN 1 THEN ARRAY[2, 3, 6] END AS banned_turns');

-- only_turns holds at the end that a listed edge touches, and bans turning round there.
SELECT pg_temp.way('CASE id WHEN 1 THEN ARRAY[6] END AS only_turns');
SELECT pg_temp.way('CASE id WHEN 2 THEN ARRAY[4] END AS only_turns', '150 0');
SELECT pg_temp.way('CASE id WHEN 2 THEN ARRAY[4] END AS only_turns, ' || :'no_left');

-- All of these ban the one turn.
SELECT DISTINCT pg_temp.way(format('CASE id WHEN 1 THEN %s END AS banned_turns', bans))
FROM unnest(ARRAY['''{3}''::bigint[]', '''{NULL, 3, 3, 99}''::smallint[]', 'ARRAY[3.0]', '''[3]''::jsonb', '''[[3], [], null]''::jsonb',
                  '''3''::jsonb', '''[3]''::json']) AS bans;

-- A sequence is banned only as a whole, and a stop ends it.
\set sequence 'CASE id WHEN 1 THEN ''[[2, 4, 7], [3, 5, 7]]''::jsonb END AS banned_turns, -1 AS u_turn_cost'
SELECT pg_temp.way(:'sequence', finish => '200 50');
SELECT pg_temp.way(:'sequence', finish => '250 100');
SELECT pg_temp.way(:'sequence', finish => '250 100', points => pts('200 50'));

-- A vehicle may turn round at a stop, even at one with no prize, but not where it passes a point without stopping.
SELECT pg_temp.way(:'no_left' || ', -1 AS u_turn_cost', points => pts('110 0'));
SELECT pg_temp.way(:'no_left' || ', -1 AS u_turn_cost', points => pts('110 0'), prizes => '{0}', budget => 90);
SELECT concat_ws(' | ', edges, stops, cost)
FROM orienteer_network('SELECT *, ' || :'no_left' || ' FROM plain', pts('110 0'), ST_Point(50, 0), 300, finish => ST_Point(100, 20), service => 500);

-- A stop or a root at the very end of an edge lifts none of its bans.
SELECT pg_temp.way(:'no_left', points => pts('100 0'));
SELECT pg_temp.way(:'no_left', root => '100 0');

-- A point is not put on a street that bans shut off, nor on one with no_stopping, which routes may still use.
SELECT pg_temp.way('CASE WHEN id <> 7 THEN ARRAY[7] END AS banned_turns', points => pts('290 100'));
SELECT pg_temp.way('id IN (1, 2) AS no_stopping', root => '60 -20', finish => '190 20', points => pts('140 5'));

-- Fleets obey the rules too.
SELECT kind, id, travel_time, ST_AsText(leg)
FROM orienteer_fleet('SELECT * FROM (VALUES (1, ST_Point(50, 0)), (2, ST_Point(100, 20))) AS stop(id, geom)', 'SELECT 1 AS id, 1 AS start_id, 1 AS end_id',
                     edges_sql => 'SELECT *, 30 AS u_turn_cost, ' || :'no_left' || ' FROM plain');

-- Of two equally quick ways the shorter counts, and is drawn. A break on the road cuts the leg by time.
CREATE FUNCTION pg_temp.day(vehicle text) RETURNS SETOF text LANGUAGE sql AS $$
    SELECT concat_ws(' | ', kind, edges, round(distance::numeric, 6)::float8, round(travel_time::numeric, 6)::float8, round(cost::numeric, 6)::float8, ST_AsText(geom, 6), ST_AsText(leg, 6), reason)
    FROM orienteer_dispatch('SELECT * FROM (VALUES (1, ST_Point(0, 0), 0), (2, ST_Point(100, 100), 1000)) AS stop(id, geom, prize)', 'SELECT 1 AS id, 1 AS start_id, ' || vehicle,
                            edges_sql => 'SELECT *, CASE id WHEN 3 THEN 30 ELSE 10 END AS cost, 10 AS reverse_cost FROM (SELECT id, source, target, geom FROM plain) AS edge')
$$;
SELECT pg_temp.day('200 AS max_distance');
SELECT pg_temp.day('199 AS max_distance');
SELECT pg_temp.day('1 AS end_id, 1 AS cost_per_distance');
SELECT pg_temp.day('1 AS cost_per_distance, 0 AS tw_open, 25 AS break_open, 25 AS break_close, 5 AS break_length, true AS break_anywhere');

-- Bad rules.
SELECT refusal(format('SELECT pg_temp.way(%L)', rules)) FROM unnest(ARRAY[
    '''{3}'' AS banned_turns', '3 AS only_turns', 'ARRAY[2.5] AS banned_turns', 'ARRAY[[2, 4]] AS banned_turns', '''[[2, [4]]]''::jsonb AS banned_turns',
    '''[[2, null]]''::jsonb AS banned_turns', '''["2"]''::jsonb AS banned_turns', '''{"2": 4}''::jsonb AS banned_turns', '''[[2, 4]]''::jsonb AS only_turns',
    '''[1e30]''::jsonb AS banned_turns', 'array_fill(2, ARRAY[1001]) AS banned_turns', '''NaN''::float8 AS u_turn_cost', '1 AS no_stopping',
    'true AS no_stopping']) AS rules;
