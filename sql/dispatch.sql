\i test/support/checks.sql
\i test/support/dispatch_checks.sql
SET jit = off;
SET client_min_messages = error;
CREATE FUNCTION pg_temp.plans(costs text = NULL, edges text = NULL, plan text = NULL, skipped boolean = true, vid text = 'id',
                              days integer = 40, time_limit interval = NULL)
RETURNS SETOF result
BEGIN ATOMIC
    SELECT seed, rows.* FROM generate_series(1, days) AS seed, orienteer_dispatch(
        format('SELECT id, geom, %s AS vid, prize, service, required, demand, group_id, tw_open, tw_close, vehicles FROM stop WHERE seed = %s', vid, seed),
        format('SELECT id, start_id, end_id, budget, tw_open, tw_close, speed, capacity, max_distance, break_open, break_close, break_length,
                       break_anywhere, break_always, fixed_cost, cost_per_distance, cost_per_time FROM vehicle WHERE seed = %s', seed),
        0, costs, edges, format(plan, seed), skipped, time_limit => time_limit) AS rows;
END;

-- Random days with every column. The rows break no rule, and there are rows of every kind.
INSERT INTO result SELECT * FROM pg_temp.plans();
TABLE flaw;
SELECT array_agg(DISTINCT kind), array_agg(DISTINCT status), array_agg(DISTINCT reason), bool_and(edges IS NULL),
       bool_or(kind = 'break' AND distance > 0) FROM result;
CREATE TEMP TABLE reference AS TABLE result;
CREATE TEMP TABLE reference_outcome AS TABLE outcome;
CREATE TEMP VIEW verdict AS
SELECT (SELECT count(*) FROM flaw) AS flaws, count(*) FILTER (WHERE (a.served = b.served AND pg_temp.near(a.profit, b.profit)) IS NOT TRUE) AS differ
FROM outcome AS a FULL JOIN reference_outcome AS b USING (seed);

-- The check sees a wrong cost, and a break in a wrong place.
BEGIN;
UPDATE result SET cost = cost + 1 WHERE kind = 'end';
UPDATE result SET geom = ST_Translate(geom, 1, 0) WHERE kind = 'break';
SELECT array_agg(DISTINCT rule) FROM flaw;
ROLLBACK;

-- Without `skipped`, the rows that remain are those of required stops for which no other stands in.
SELECT count(*) > 10, bool_and(shown.id IS NOT NULL AND missed.id IS NOT NULL)
FROM (SELECT seed, id, reason FROM pg_temp.plans(skipped => false) WHERE kind = 'skipped') AS shown
FULL JOIN (SELECT seed, id, reason FROM reference JOIN site USING (seed, id)
           WHERE required AND (seed, task) NOT IN (SELECT seed, task FROM reference JOIN site USING (seed, id) WHERE kind = 'visit')
          ) AS missed USING (seed, id, reason);

-- A result is a plan that is kept.
SELECT count(*) FROM (SELECT seed, vehicle_id, seq, id FROM reference
                      EXCEPT SELECT seed, vehicle_id, seq, id FROM pg_temp.plans(plan => 'SELECT * FROM reference WHERE seed = %s')) AS changed;

-- The same days on a matrix, and on a street of eight edges.
\set matrix 'SELECT a AS start_vid, b AS end_vid, abs(a - b) AS agg_cost, %s FROM generate_series(0, 40) AS a, generate_series(0, 40) AS b'
TRUNCATE result;
INSERT INTO result SELECT * FROM pg_temp.plans(format(:'matrix', 'NULL'), vid => 'ST_X(geom)');
TABLE verdict;
TRUNCATE result;
INSERT INTO result SELECT * FROM pg_temp.plans(edges =>
    'SELECT 100 + i AS id, i AS source, i + 1 AS target, 5 AS cost, 5 AS reverse_cost, ST_MakeLine(ST_Point(5 * i, 1000), ST_Point(5 * i + 5, 1000)) AS geom
     FROM generate_series(0, 7) AS i');
TABLE verdict;
SELECT count(*) > 100, bool_and(ARRAY(SELECT 100::bigint + i FROM generate_series(0, 7) AS i
                                      WHERE least(ST_XMax(leg), 5 * i + 5) - greatest(ST_XMin(leg), 5 * i) > 1e-7
                                      ORDER BY i * sign(ST_X(ST_EndPoint(leg)) - ST_X(ST_StartPoint(leg)))) = edges)
FROM result WHERE ST_Length(leg) > 0;

-- A matrix whose distances are in a unit of their own.
BEGIN;
SET LOCAL dispatch.stretch = 4;
UPDATE vehicle SET max_distance = 4 * max_distance, cost_per_distance = cost_per_distance / 4;
TRUNCATE result;
INSERT INTO result SELECT * FROM pg_temp.plans(format(:'matrix', '4 * abs(a - b) AS distance'), vid => 'ST_X(geom)');
TABLE verdict;
ROLLBACK;

-- Days that are too large for the exact method: each has the stops and vehicles of ten.
BEGIN;
DELETE FROM stop WHERE seed > 4 AND id < 3;
UPDATE stop SET seed = 1 + (seed - 1) % 4, id = id + (seed - 1) / 4 * 10, group_id = group_id + (seed - 1) / 4 * 2;
UPDATE vehicle SET seed = 1 + (seed - 1) % 4, id = id + (seed - 1) / 4 * 3;
TRUNCATE result;
INSERT INTO result SELECT * FROM pg_temp.plans(days => 4, time_limit => '150 ms');
TABLE flaw;
SELECT count(*) FILTER (WHERE kind = 'visit') > 40 FROM result;
ROLLBACK;

-- Without windows and breaks, brute force finds the same optimum.
UPDATE stop SET tw_open = NULL, tw_close = NULL;
DELETE FROM stop WHERE id > 7;
UPDATE vehicle SET break_open = NULL, break_close = NULL, break_length = NULL;
TRUNCATE result;
INSERT INTO result SELECT * FROM pg_temp.plans();
TABLE flaw;
SELECT count(*), count(*) FILTER (WHERE outcome.served = best.served AND pg_temp.near(outcome.profit, best.profit))
FROM outcome, pg_temp.best(seed) AS best;
