\i test/support/checks.sql
CREATE TEMP TABLE stop (id bigint, geom geometry, prize numeric, service real, required boolean, name text);
INSERT INTO stop VALUES
    (10, 'SRID=25833;POINT(0 0)', 5, 1, NULL, 'depot'),
    (20, 'SRID=25833;POINT(3 0)', 2, 0.5, false, 'near'),
    (-30, 'SRID=25833;MULTIPOINT(3 4)', NULL, NULL, NULL, 'all defaults'),
    (5000000000, 'SRID=25833;POINT(-20 0)', 100, 0, false, 'far'),
    (50, NULL, 1000, 0, false, 'not geocoded'),
    (60, 'SRID=25833;POINT(1 0)', 0, 0, false, 'worthless');
CREATE FUNCTION pg_temp.brief(id bigint, cost float8) RETURNS text RETURN id::text || ':' || cost::numeric::text;

-- cost is the leg that arrives plus the service. The start's prize and service count, once.
SELECT seq, id, ST_AsEWKT(geom), cost::numeric, agg_cost::numeric, prize::numeric, agg_prize::numeric,
       upper_bound::numeric, status
FROM orienteer_route('TABLE stop', 10, 8.5);
SELECT array_agg(id) IN ('{10, 20, -30, 10}', '{10, -30, 20, 10}'), max(agg_cost) = 13.5, sum(cost) = 13.5,
       max(agg_prize) = 8, sum(prize) = 8
FROM orienteer_route('TABLE stop', 10, 13.5, end_id => 10);
SELECT array_agg(pg_temp.brief(id, cost)), sum(prize) = 8 FROM orienteer_route('TABLE stop', 10, 10.5, end_id => 20);

-- Speed divides legs, but not service.
SELECT array_agg(pg_temp.brief(id, cost)) FROM orienteer_route('TABLE stop', 10, 3, speed => 10);

-- Only id and geom are needed, in any order, letter case or integer type.
SELECT array_agg(id), max(agg_prize) = 3
FROM orienteer_route('SELECT geom, id::smallint AS "ID" FROM stop WHERE id < 60;', 10, 7);
SELECT array_agg(id)
FROM orienteer_route('SELECT id, geom, name AS "ID", NULL AS prize, NULL AS service, NULL AS required FROM stop',
                     10, 7);

-- A required stop is visited even if it is worthless or costs a better route.
SELECT array_agg(id) FROM orienteer_route('SELECT id, geom, prize, id = 60 AS required FROM stop', 10, 20);

-- With nothing in reach
SELECT array_agg(id) FROM orienteer_route('TABLE stop', 10, 1);
SELECT array_agg(id), sum(cost) = 1, sum(prize) = 5 FROM orienteer_route('TABLE stop', 10, 1, end_id => 10);

-- With no route there are no rows, and a notice says why.
SELECT * FROM orienteer_route('TABLE stop', 10, 0.5);
SELECT * FROM orienteer_route('TABLE stop', 10, 5, end_id => -30);
SELECT * FROM orienteer_route('SELECT id, geom, id > 100 AS required FROM stop', 10, 19);
SELECT * FROM orienteer_route('SELECT id, geom, id IN (20, 5000000000) AS required FROM stop', 10, 21);
SELECT * FROM orienteer_route(NULL, 10, 1) UNION ALL SELECT * FROM orienteer_route('TABLE stop', NULL, 1)
UNION ALL SELECT * FROM orienteer_route('TABLE stop', 10, NULL);

-- Geography is in metres, and comes back as geometry. So is Z measured.
SELECT id, ST_AsEWKT(geom), round(agg_cost / 1000)::integer
FROM orienteer_route($$SELECT id, geom::geography FROM unnest(pts('179.5 0', '-179.5 0', '177 0'))
                       WITH ORDINALITY AS stop(geom, id)$$, 1, 200000);
SELECT id, ST_AsText(geom), cost::numeric
FROM orienteer_route($$SELECT * FROM unnest(pts('0 0 0', '3 4 12')) WITH ORDINALITY AS stop(geom, id)$$, 1, 13);

-- The stops come back as they went in.
SELECT bool_and(route.geom = stop.geom AND route.geom && stop.geom AND ST_Equals(route.geom, stop.geom))
FROM orienteer_route('TABLE stop', 10, 99) AS route JOIN stop USING (id) WHERE id > 0;

-- It shares the search and the proofs with orienteer_plan.
SELECT route.prize - 1 = plan.prize, route.status, route.length <= 250
FROM scatter(40, 1) AS points, checked_plan(points[2:], points[1], 250, 0) AS plan,
     (SELECT max(agg_prize) AS prize, max(agg_cost) AS length, max(status) AS status
      FROM orienteer_route('SELECT * FROM unnest(scatter(40, 1)) WITH ORDINALITY AS stop(geom, id)', 1, 250, 0))
     AS route;

-- Service times and required stops at a size that needs the search
CREATE TEMP VIEW busy AS
SELECT id, geom, ceil(9 * noise(1, id::integer, 5)) AS prize, 5 * noise(1, id::integer, 6) AS service,
       id % 12 = 0 AS required
FROM unnest(scatter(40, 1)) WITH ORDINALITY AS stop(geom, id);
SELECT max(agg_cost) <= 200, count(*) FILTER (WHERE required) = 3, count(DISTINCT id) = count(*) - 1,
       bool_and(cost = leg / 2 + CASE WHEN seq > 1 AND id = 1 THEN 0 ELSE service END),
       max(agg_prize) >= 0.9 * max(upper_bound), bool_and(status <> 'unproven')
FROM (SELECT *, coalesce(ST_Distance(geom, lag(geom) OVER (ORDER BY seq)), 0) AS leg
      FROM orienteer_route('TABLE busy', 1, 200, end_id => 1, speed => 2)) AS route
     JOIN busy USING (id);

-- Errors name the column and the id.
SELECT refusal(format('SELECT orienteer_route(%L, 10, 9)', 'SELECT ' || columns || ' FROM stop'))
FROM unnest(ARRAY['geom', 'id', 'id, geom, id', 'id::text, geom', 'id::numeric, geom', 'id, name AS geom',
                  'id, geom, name AS prize', 'id, geom, interval ''1 min'' AS service', 'id, geom, 1 AS required',
                  'nullif(id, 20) AS id, geom', 'least(id, 50) AS id, geom', 'id + 1 AS id, geom',
                  'id, geom, id AS prize', 'id, geom, ''NaN''::numeric AS prize', 'id, geom, 15 - id AS service',
                  'id, ST_Buffer(geom, 1) AS geom', 'id, ST_SetSRID(geom, 3000 + abs(id)::integer) AS geom',
                  'id, geom, true AS required', 'id, NULL::geometry AS geom']) AS columns;
SELECT refusal(format($$SELECT orienteer_route('TABLE stop', 10, %s)$$, arguments))
FROM unnest(ARRAY['9, end_id => 11', '-1', '9, speed => 0', '9, speed => ''Infinity''', '9, 1']) AS arguments;
