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

-- One vehicle on straight lines gets the very route of orienteer_route, however late it starts.
CREATE TEMP TABLE town AS
SELECT id, ST_Point(id * 7919 % 1009, id * id % 997) AS geom FROM generate_series(1, 60) AS id;
SELECT start, ARRAY(SELECT id FROM orienteer_fleet('TABLE town', format(
                        'SELECT 1 AS id, 1 AS start_id, %1$s AS tw_open, %1$s + 2500 AS tw_close', start)) ORDER BY seq)
              = ARRAY(SELECT id FROM orienteer_route('TABLE town', 1, 2500) ORDER BY seq) AS same
FROM unnest('{0, 28800, 8.1, -1000}'::numeric[]) AS start;
