-- Decimals add up as decimals, and the time of day at which a shift begins changes nothing.
CREATE TEMP TABLE stop AS
SELECT id, ST_Point(id - 1, 0) AS geom, (ARRAY[0, 1.1, 2.2, 0.5])[id] AS demand FROM generate_series(1, 4) AS id;
CREATE TEMP VIEW free AS
SELECT a.id AS start_vid, b.id AS end_vid, 0 AS agg_cost FROM stop AS a, stop AS b;
CREATE TEMP VIEW tenths AS
SELECT a.id AS start_vid, b.id AS end_vid, abs(a.id - b.id) * 0.1 AS agg_cost FROM stop AS a, stop AS b;

-- Loads, on straight lines. A millionth less is too little, and a demand of a third does no harm.
SELECT capacity, max(load), count(*) FILTER (WHERE kind = 'visit') AS visits
FROM unnest('{3.3, 3.299999}'::numeric[]) AS capacity
LEFT JOIN orienteer_fleet($$SELECT id, geom, CASE id WHEN 4 THEN 1 / 3::float8 ELSE demand END AS demand,
                                   (ARRAY[0, 10, 20, 1])[id] AS prize FROM stop$$,
                          format('SELECT 1 AS id, 1 AS start_id, %s AS capacity', capacity)) ON true
GROUP BY capacity ORDER BY capacity;
SELECT id, load FROM orienteer_dispatch('SELECT id, geom, ARRAY[0.1, demand] AS demand FROM stop',
                                        'SELECT 1 AS id, 1 AS start_id, ARRAY[0.3, 3.8] AS capacity')
WHERE kind = 'visit' ORDER BY seq;

-- Services and costs, for one route.
SELECT budget, string_agg(agg_cost::text, ' ' ORDER BY seq) AS agg_costs, min(status) AS status
FROM unnest('{0.3, 0.299999}'::float8[]) AS budget,
     orienteer_route('SELECT id, 0.1 * sign(id - 1) AS service FROM stop', 1, budget, costs_sql => 'TABLE free')
GROUP BY budget ORDER BY budget;
SELECT id, cost, agg_cost FROM orienteer_route('SELECT id FROM stop', 1, 0.15, costs_sql => 'TABLE tenths', speed => 2);

-- Windows, shifts and budgets for a fleet, whenever its day begins. Each limit is met exactly.
SELECT start, string_agg(arrival::text, ' ' ORDER BY seq) AS arrivals, min(status) AS status
FROM unnest('{0, 0.7, 480, 1700000000.1}'::numeric[]) AS start,
     orienteer_fleet(format('SELECT id, CASE WHEN id > 1 THEN %s + 0.1 * (id - 1) END AS tw_close FROM stop', start),
                     format('SELECT 1 AS id, 1 AS start_id, 1 AS end_id, %1$s AS tw_open, %1$s + 0.6 AS tw_close,
                                    0.6 AS budget, 0.6 AS max_travel', start), costs_sql => 'TABLE tenths')
GROUP BY start ORDER BY start;

-- A stop that fits exactly is not said to be out of reach.
SELECT reason FROM orienteer_fleet('SELECT id, 0.1 * sign(id - 1) AS service, 5 - id AS prize FROM stop WHERE id < 4',
                                   'SELECT 1 AS id, 1 AS start_id, 0.3 AS budget, 1 AS max_stops',
                                   costs_sql => 'TABLE tenths', skipped => true)
WHERE kind = 'skipped';

-- Streets, with and without the time to measure their costs.
CREATE TEMP VIEW street AS
SELECT id, id AS source, id + 1 AS target, 0.1 AS cost, 0.1 AS reverse_cost,
       ST_MakeLine(geom, ST_Point(id, 0)) AS geom FROM stop;
SELECT time_limit, prize, cost, status
FROM unnest('{NULL, 0}'::interval[]) AS time_limit,
     orienteer_network('TABLE street', ARRAY[ST_Point(3, 0), ST_Point(4, 0)], ST_Point(0, 0), 0.3, time_limit => time_limit);

-- The same with costs of type real, and with stops that cut the streets into tenths or into parts that are no decimals.
-- Each budget is just the cost of the way, and a millionth less is too little.
CREATE TEMP TABLE trial AS
SELECT format('SELECT id, source, target, geom, (%s * (id + 1))::%s AS cost FROM street', unit, type) AS edges,
       format('SELECT id, geom FROM (SELECT 0 AS id, ST_Point(0, 0) AS geom UNION ALL SELECT 9, ST_Point(4, 0)
               UNION ALL SELECT id, ST_Point(id - %s, 0) FROM stop) AS stop', cut) AS stops,
       ARRAY(SELECT ST_Point(id - cut, 0) FROM stop) AS points, cut, unit, short, (14 * unit - short)::float8 AS budget
FROM unnest('{0.1, 0.7, 0.003, 1}'::numeric[]) AS unit, unnest('{real, float8}'::text[]) AS type,
     unnest(ARRAY[0.1, 0.7, 1 / 3.0, pi() / 4]) AS cut, unnest('{0, 0.000001}'::numeric[]) AS short;
SET client_min_messages = error;
SELECT short, count(*) AS trials,
       count(*) FILTER (WHERE (orienteer_network(edges, points, ST_Point(0, 0), budget, 0, ST_Point(4, 0))).cost = budget) AS network,
       count(*) FILTER (WHERE (orienteer_cover(edges || $$ UNION ALL SELECT 5, 5, 1, 'LINESTRING(4 0, 2 1, 0 0)', 0$$,
                                               ST_Point(cut, 0), budget, 0, ST_Point(cut, 0))).cost = budget) AS cover,
       count(*) FILTER (WHERE budget = (SELECT max(arrival) FROM orienteer_fleet(stops, van, edges_sql => edges))) AS fleet,
       count(*) FILTER (WHERE budget = (SELECT max(arrival) FROM orienteer_dispatch(stops, van || ', 1 AS cost_per_distance',
                                                                                    edges_sql => edges))) AS dispatch
FROM trial, format('SELECT 1 AS id, 0 AS start_id, 9 AS end_id, %s AS tw_close', budget) AS van
GROUP BY short ORDER BY short;
RESET client_min_messages;
SELECT prize, cost FROM orienteer_network('TABLE street', ARRAY[ST_Point(0.7, 0)], ST_Point(0, 0), 0.14, finish => ST_Point(0, 0));

-- Costs that were computed, and so miss a decimal in their last digit: sums in a matrix, and lengths along a line.
SELECT id, agg_cost FROM orienteer_route('SELECT id FROM stop WHERE id IN (1, 4)', 1, 0.3,
    costs_sql => 'SELECT 1 AS start_vid, 4 AS end_vid, 0.1::float8 + 0.2 AS agg_cost');
SELECT id, agg_cost FROM orienteer_route(
    'SELECT id, ST_Point((ARRAY[0, 0.7, 1.3, 2])[id], 0) AS geom, 0.3 * sign(id - 1) AS service FROM stop', 1, 2.9);

-- One vehicle on straight lines gets the very route of orienteer_route, however late it starts.
CREATE TEMP TABLE town AS
SELECT id, ST_Point(id * 7919 % 1009, id * id % 997) AS geom FROM generate_series(1, 60) AS id;
SELECT start, ARRAY(SELECT id FROM orienteer_fleet('TABLE town', format(
                        'SELECT 1 AS id, 1 AS start_id, %1$s AS tw_open, %1$s + 2500 AS tw_close', start)) ORDER BY seq)
              = ARRAY(SELECT id FROM orienteer_route('TABLE town', 1, 2500) ORDER BY seq) AS same
FROM unnest('{0, 28800, 8.1, -1000}'::numeric[]) AS start;
