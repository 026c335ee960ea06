\i test/support/checks.sql
-- Stops are written as (id, vid, required), and legs as (start_vid, end_vid, agg_cost).
CREATE FUNCTION pg_temp.trip(stops text, legs text, budget float8, end_id bigint = NULL, speed float8 = 1)
RETURNS text
RETURN (SELECT string_agg(id::text || ':' || cost::numeric::text, ' ' ORDER BY seq)
        FROM orienteer_route('SELECT * FROM (VALUES ' || stops || ') AS stop(id, vid, required)', 1, budget, 0, end_id,
                             'SELECT * FROM (VALUES ' || legs || ') AS leg(start_vid, end_vid, agg_cost)', speed));
\set three '(1, 1, false), (2, 2, false), (3, 3, false)'

-- Direction counts.
SELECT pg_temp.trip(:'three', '(1, 3, 1), (3, 2, 1), (2, 1, 1), (3, 1, 10), (2, 3, 10), (1, 2, 10)', 3, 1);

-- The way round may be cheaper than the leg, or the only way.
SELECT pg_temp.trip(:'three', '(1, 3, 100), (1, 2, 1), (2, 3, 1)', 2, 3);
SELECT pg_temp.trip(:'three', '(1, 2, 1), (2, 3, 1)', 'Infinity', 3);

-- A stop with no way in, or no way back, is skipped; a required one is named.
SELECT pg_temp.trip(:'three', '(1, 2, 1), (2, 1, 1), (1, 3, 1)', 'Infinity', 1);
SELECT pg_temp.trip(:'three', '(2, 3, 1), (3, 2, 1), (1, 2, ''Infinity''::float8)', 'Infinity', 1);
SELECT pg_temp.trip('(1, 1, false), (2, 2, false), (3, 3, true)', '(1, 2, 1), (3, 1, 1)', 99);
SELECT pg_temp.trip(:'three', '(1, 2, 1)', 99, 3);

-- Zero costs; of repeated rows the cheapest; the diagonal and other vertices are ignored; speed
SELECT pg_temp.trip(:'three', '(1, 2, 0), (2, 3, 0)', 0);
SELECT pg_temp.trip(:'three', '(1, 2, 9), (1, 2, 4), (1, 2, 7), (2, 2, 5), (2, 99, 0), (99, 3, 0)', 2, speed => 2);

-- Negative and large vertices, stops that share one, and a NULL vid, which means the id
SELECT pg_temp.trip('(1, -7, false), (2, 9223372036854775807, false), (3, -7, false), (4, NULL, false), (5, 4, false)',
                    '(-7, 9223372036854775807, 2), (9223372036854775807, 4, 3)', 5, 5);

-- A matrix with no rows, as pgRouting gives for a single vertex
SELECT array_agg(id ORDER BY id)
FROM orienteer_route('SELECT generate_series(1, 3) AS id, 7 AS vid', 1, 0, end_id => 1,
                     costs_sql => 'SELECT 1 AS start_vid, 1 AS end_vid, 1 AS agg_cost WHERE false');

-- geom is optional, may be any shape, and is only handed back.
SELECT id, ST_AsEWKT(geom)
FROM orienteer_route($$SELECT id, geom::geography, 1 AS vid
                       FROM (VALUES (1, 'LINESTRING(0 0, 1 1)'), (2, NULL)) AS stop(id, geom)$$, 1, 0,
                     costs_sql => 'SELECT 1 AS start_vid, 1 AS end_vid, 1 AS agg_cost');

SELECT refusal(format($$SELECT pg_temp.trip(%L, %L, 9)$$, :'three', legs))
FROM unnest(ARRAY['(1, 2, -1)', '(1, 2, ''NaN''::float8)', '(1, 2, NULL::float8)', '(NULL::integer, 2, 1)',
                  '(1, 2.0, 1)', '(1, 2, ''1'')']) AS legs;
SELECT refusal($$SELECT orienteer_route('SELECT 1 AS id', 1, 1, costs_sql => 'SELECT 1 start_vid, 1 end_vid, 1 AS cost')$$);

-- Directed, incomplete and non-metric matrices with service times and required stops, against brute force
CREATE TEMP TABLE stop AS
SELECT seed, id, 1 + floor(6 * noise(seed, id, 1))::integer AS vid, floor(5 * noise(seed, id, 2)) AS prize,
       floor(3 * noise(seed, id, 3)) AS service, noise(seed, id, 4) < 0.15 AS required
FROM generate_series(1, 30) AS seed, generate_series(1, 6) AS id;
CREATE TEMP TABLE leg AS
SELECT seed, start_vid, end_vid,
       CASE WHEN start_vid = end_vid THEN 0 ELSE floor(10 * noise(seed, start_vid, 10 + end_vid)) END AS agg_cost
FROM generate_series(1, 30) AS seed, generate_series(1, 6) AS start_vid, generate_series(1, 6) AS end_vid
WHERE start_vid = end_vid OR noise(seed, start_vid, 20 + end_vid) < 0.7;
SET client_min_messages = warning;
WITH RECURSIVE walk AS (
    SELECT seed, ARRAY[id] AS ids, vid, service AS cost, prize FROM stop WHERE id = 1
    UNION ALL
    SELECT seed, ids || id, stop.vid, cost + agg_cost + service, walk.prize + stop.prize
    FROM walk JOIN stop USING (seed) JOIN leg USING (seed)
    WHERE id <> ALL (ids) AND (start_vid, end_vid) = (walk.vid, stop.vid)
), best AS (
    SELECT DISTINCT ON (seed) seed, prize, cost FROM walk
    WHERE cost <= 15 AND ids[cardinality(ids)] = 2
      AND ids @> ARRAY(SELECT id FROM stop WHERE stop.seed = walk.seed AND required)
    ORDER BY seed, prize DESC, cost
), found AS (
    SELECT seed, max(agg_prize) AS prize, max(agg_cost) AS cost, max(upper_bound) AS bound
    FROM generate_series(1, 30) AS seed,
         orienteer_route('SELECT * FROM stop WHERE seed = ' || seed, 1, 15, end_id => 2,
                         costs_sql => 'SELECT * FROM leg WHERE seed = ' || seed)
    GROUP BY seed)
SELECT count(*), bool_and((best.prize, best.prize, best.cost) IS NOT DISTINCT FROM (found.prize, bound, found.cost))
FROM best FULL JOIN found USING (seed);
RESET client_min_messages;

-- A one-way ring of 60 with dear short cuts, which needs the search
SELECT array_agg(id) = ARRAY(SELECT generate_series(1::bigint, 60)) || 1::bigint, max(status)
FROM orienteer_route('SELECT generate_series(1, 60) AS id', 1, 60, end_id => 1, costs_sql => $$
    SELECT start_vid, end_vid, CASE end_vid WHEN start_vid % 60 + 1 THEN 1 ELSE 5 END AS agg_cost
    FROM generate_series(1, 60) AS start_vid, generate_series(1, 60) AS end_vid
    WHERE end_vid = start_vid % 60 + 1 OR noise(1, start_vid, end_vid) < 0.3$$);
