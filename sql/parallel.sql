\i test/support/checks.sql
CREATE TABLE depot AS
SELECT id, 'region ' || id AS region, 'TABLE shop' AS query, scatter(14, id) AS points, ST_Point(50, 50) AS root
FROM generate_series(1, 60) AS id;
CREATE TABLE shop AS
SELECT depot.id AS depot, region, stop.* FROM depot, unnest(points) WITH ORDINALITY AS stop(geom, id);
ANALYZE depot, shop;

CREATE FUNCTION pg_temp.is_parallel(query text) RETURNS boolean
SET max_parallel_workers_per_gather = 2 LANGUAGE plpgsql AS $$
DECLARE
    plan jsonb;
BEGIN
    EXECUTE 'EXPLAIN (VERBOSE, FORMAT JSON) ' || query INTO plan;
    RETURN jsonb_path_query_array(plan, '$.** ? (@."Node Type" starts with "Gather").Plans')::text ~ 'orienteer';
END
$$;
CREATE FUNCTION pg_temp.result(query text, workers integer) RETURNS text[] LANGUAGE plpgsql AS $$
DECLARE
    rows text[];
BEGIN
    PERFORM set_config('max_parallel_workers_per_gather', workers::text, true);
    EXECUTE format('SELECT array_agg(row::text ORDER BY row::text) FROM (%s) AS row', query) INTO rows;
    RETURN rows;
END
$$;

-- With the planner's usual settings, a call for each depot runs in the workers, with the same result.
SET parallel_leader_participation = off;
SELECT pg_temp.is_parallel(query), pg_temp.result(query, 2) = pg_temp.result(query, 0)
FROM unnest(ARRAY[
    'SELECT id, plan.* FROM depot, LATERAL orienteer_plan(points, root, 60) AS plan',
    'SELECT id, orienteer(points, root, 60) FROM depot',
    'SELECT id, stops FROM depot LEFT JOIN LATERAL orienteer_ktsp(points, root, 1) ON true',
    $$SELECT depot.id, route.* FROM depot,
      LATERAL orienteer_route('SELECT * FROM shop WHERE depot = ' || depot.id, 1, 60) AS route$$,
    $$SELECT depot.id, max(agg_prize) FROM depot,
      LATERAL orienteer_route(format('SELECT * FROM shop WHERE region = %L', region), 1, 60) GROUP BY 1$$
]) AS query;
RESET parallel_leader_participation;

-- orienteer_route stays out of the workers unless its queries are sure to work there.
CREATE TEMP TABLE private AS TABLE shop;
CREATE VIEW public_view AS TABLE shop;
CREATE FUNCTION unmarked() RETURNS boolean LANGUAGE plpgsql AS 'BEGIN RETURN true; END';
CREATE VIEW unsafe_view AS SELECT * FROM shop WHERE unmarked();
SELECT stops_sql, pg_temp.is_parallel(format('SELECT count(*) FROM depot, orienteer_route(%s, 1, id)', stops_sql))
FROM (VALUES ('''TABLE public_view'''), ('''TABLE private'''), ('''TABLE unsafe_view'''), ('''not SQL'''),
             ('''SELECT * FROM shop WHERE id IN (SELECT id FROM private)'''), ('query'),
             ('format(''TABLE %I'', region)'), ('''TABLE shop '' || region'), ('''TABLE shop_'' || id'),
             ('CASE id WHEN 0 THEN ''TABLE shop'' ELSE ''TABLE private'' END')) AS input(stops_sql);
SELECT pg_temp.is_parallel($$SELECT count(*) FROM depot, orienteer_route('TABLE shop', 1, id, costs_sql => 'TABLE private')$$);
SELECT count(*) > 60 FROM depot, orienteer_route('SELECT * FROM private WHERE depot = ' || depot.id, 1, 60);

-- Other queries on a small table keep their plans.
EXPLAIN (COSTS OFF) SELECT count(*) FROM depot;

DROP VIEW public_view, unsafe_view;
DROP FUNCTION unmarked;
DROP TABLE depot, shop;
