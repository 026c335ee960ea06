\i test/support/checks.sql
SET client_min_messages = warning;
-- Decimals add as decimals, in whatever type they come. Each case has three stops, of which it shows the visits and the
-- last load or departure. The limit is first the exact sum, and then a millionth less.
CREATE TEMP TABLE amounts(parts numeric[], total numeric);
INSERT INTO amounts VALUES ('{0.1, 0.1, 0.1}', 0.3), ('{1.1, 2.2, 0}', 3.3), ('{0.7, 0.07, 0.000007}', 0.770007), ('{2.675, 1.005, 4.35}', 8.03);
CREATE TEMP VIEW input AS
SELECT parts, type, limit_, limit_ = total AS fits, format('(%L::%s[])[id]', parts, type) AS part, format('%s::%s', limit_, type) AS most
FROM amounts, unnest('{numeric, float8, real}'::text[]) AS type, unnest(ARRAY[total, total - 0.000001]) AS limit_;
\set still '\'SELECT a AS start_vid, b AS end_vid, 0 AS agg_cost FROM generate_series(0, 3) AS a, generate_series(0, 3) AS b\''

-- Loads, also on straight lines and as the second kind
SELECT fits, array_agg(DISTINCT visits), bool_and(load = limit_::float8)
FROM input, LATERAL (SELECT count(*) AS visits, max(load) AS load FROM orienteer_fleet(
    format('SELECT id, ST_Point(id, id * id) AS geom, %s AS demand FROM generate_series(1, 3) AS id', part), format('SELECT 1 AS id, %s AS capacity', most))) AS plan
GROUP BY fits ORDER BY fits;
SELECT fits, array_agg(DISTINCT visits), bool_and(load = limit_::float8)
FROM input, LATERAL (SELECT count(*) AS visits, max(load[2]) AS load FROM orienteer_dispatch(
    format('SELECT id, ST_Point(id, id * id) AS geom, 99 AS prize, ARRAY[1, %s] AS demand FROM generate_series(1, 3) AS id', part),
    format('SELECT 1 AS id, ARRAY[3, %s] AS capacity', most))) AS plan
GROUP BY fits ORDER BY fits;

-- Services on a matrix, against a budget, the end of a shift and max_travel
SELECT fits, array_agg(DISTINCT visits), bool_and(ended = (opens + limit_)::float8)
FROM input, unnest('{0, 480.1}'::numeric[]) AS opens, unnest(ARRAY[most || ' AS budget', opens + limit_ || ' AS tw_close']) AS bound,
     LATERAL (SELECT count(*) AS visits, max(departure) AS ended FROM orienteer_fleet(
         format('SELECT id, %s AS service FROM generate_series(1, 3) AS id', part), format('SELECT 1 AS id, %s AS tw_open, %s', opens, bound),
         costs_sql => :still)) AS plan
GROUP BY fits ORDER BY fits;
SELECT fits, array_agg(DISTINCT visits)
FROM input, unnest('{budget, max_travel, max_distance}'::text[]) AS bound, LATERAL (SELECT count(*) - 1 AS visits FROM orienteer_fleet(
    'SELECT generate_series(0, 3) AS id', format('SELECT 1 AS id, 0 AS start_id, %s AS %s', most, bound),
    costs_sql => format('SELECT id - 1 AS start_vid, id AS end_vid, %s AS agg_cost FROM generate_series(1, 3) AS id', part))) AS plan
GROUP BY fits ORDER BY fits;
SELECT fits, array_agg(DISTINCT visits), bool_and(spent = limit_::float8), bool_and(spent <= limit_::float8)
FROM input, LATERAL (SELECT count(*) - 1 AS visits, max(agg_cost) AS spent FROM orienteer_route(
    format('SELECT id, %s AS service FROM generate_series(0, 3) AS id', part), 0, limit_, costs_sql => :still)) AS plan
GROUP BY fits ORDER BY fits;

-- The reason for a stop goes by decimals too: each of these two fits alone.
SELECT reason FROM orienteer_fleet('SELECT id, 0.2 AS service, id AS prize FROM generate_series(0, 2) AS id', 'SELECT 1 AS id, 0 AS start_id, 0.3 AS budget',
                                   costs_sql => replace(:still, '0 AS agg_cost', '0.1 AS agg_cost'), skipped => true)
WHERE kind = 'skipped';
