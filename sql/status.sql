\i test/support/checks.sql
-- Up to 12 points are always solved exactly.
SELECT DISTINCT status
FROM generate_series(1, 3) AS seed, unnest('{auto, search}'::text[]) AS method,
     unnest(pts('0 0', '90 10') || NULL::geometry) AS finish,
     checked_plan(scatter(12, seed), 'POINT(0 0)', 80 * seed + 50, 0.5, finish, method => method);

-- No bound is below the optimum, each delta is kept, and a loose delta does not weaken the search.
CREATE TEMP TABLE plan AS
SELECT seed, method, delta, prize, upper_bound, status
FROM generate_series(1, 2) AS seed,
     (VALUES ('auto', 0), ('auto', 0.1), ('auto', 0.9), ('search', 0.1)) AS option(method, delta),
     checked_plan(scatter(40, seed), 'POINT(50 50)', 250, delta, method => method);
SELECT plan.method, plan.delta, bool_and(best.status = 'optimal' AND plan.upper_bound >= best.prize),
       bool_and(plan.method = 'search' OR plan.status <> 'unproven'), bool_and(plan.prize >= searched.prize)
FROM plan JOIN plan AS best USING (seed) JOIN plan AS searched USING (seed)
WHERE best.delta = 0 AND searched.method = 'search'
GROUP BY 1, 2 ORDER BY 1, 2;

-- A time limit that comes first leaves a valid path and an honest status.
CREATE TEMP TABLE large AS SELECT scatter(3000, 1) AS points, ST_Point(50, 50) AS root;
SELECT status, ST_Length(path) <= 1500, prize = cardinality(stops), prize < upper_bound
FROM large, unnest('{0, 50 ms}'::interval[]) AS time_limit,
     orienteer_plan(points, root, 1500, 0, time_limit => time_limit);

-- orienteer then warns (SQLSTATE 01000), unless the method is search.
\set VERBOSITY sqlstate
SELECT ST_Length(orienteer(points, root, 1500, 0, time_limit => '20 ms')) <= 1500 FROM large;
SELECT ST_Length(orienteer(points, root, 1500, 0, time_limit => '20 ms', method => 'search')) <= 1500 FROM large;
\set VERBOSITY default

-- search uses all of its time, unless it has proven both the prize and the length.
SELECT clock_timestamp() - statement_timestamp() >= '270 ms'
FROM large, orienteer_plan(points[:300], root, 500, time_limit => '300 ms', method => 'search');
SELECT status
FROM large, orienteer_plan(points[:12], root, 'Infinity', time_limit => '1 year', method => 'search');

-- statement_timeout stops a long call of each kind, and the connection stays usable.
SET statement_timeout = '200 ms';
SELECT refusal($$SELECT orienteer(points, root, 1500, 0, time_limit => '1 h') FROM large$$);
SELECT refusal($$SELECT orienteer(points, root, 1500, time_limit => '1 h', method => 'search') FROM large$$);
SELECT refusal($$SELECT orienteer(points[:80], root, 400, time_limit => '1 h', method => 'ptas') FROM large$$);
SELECT refusal($$SELECT orienteer_ktsp(points, root, 1000, 0, time_limit => '1 h') FROM large$$);
SELECT refusal($$SELECT orienteer_route('SELECT 1 AS id FROM pg_sleep(3600)', 1, 1, costs_sql => '')$$);
RESET statement_timeout;
SELECT stops FROM checked_plan(pts('1 0'), 'POINT(0 0)', 1);
SELECT current_setting('transaction_read_only'), count(*)
FROM pg_backend_memory_contexts WHERE name LIKE 'orienteering%';
