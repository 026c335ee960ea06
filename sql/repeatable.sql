\i test/support/checks.sql
-- A grid is full of ties, which the order of the input must not break.
CREATE TEMP TABLE input AS
SELECT 'scattered' AS name, scatter(60, 1) AS points, ST_Point(50, 50) AS root, 300 AS budget
UNION ALL
SELECT 'grid', ARRAY(SELECT ST_Point(i / 6, i % 6) FROM generate_series(0, 41) AS i), ST_Point(3, 3), 15
UNION ALL
SELECT 'small grid', ARRAY(SELECT ST_Point(i / 3, i % 3) FROM generate_series(0, 8) AS i), ST_Point(1, 1), 4;

CREATE FUNCTION pg_temp.shuffled(points geometry[], seed integer) RETURNS geometry[]
RETURN ARRAY(SELECT points[i] FROM generate_subscripts(points, 1) AS i ORDER BY noise(seed, i, 9));

-- Shuffled input gives the same path.
SELECT name, count(DISTINCT ST_AsEWKB(orienteer(points, root, budget))),
       count(DISTINCT ST_AsEWKB(orienteer(points, root, budget, finish => root, method => 'search', seed => -7))),
       count(DISTINCT ST_AsEWKB((orienteer_ktsp(points, root, 6)).path))
FROM (SELECT name, pg_temp.shuffled(points, seed) AS points, root, budget
      FROM input, generate_series(1, 3) AS seed) AS shuffled
GROUP BY name ORDER BY name;

-- Scaling by a power of two gives the same order.
SELECT name, count(DISTINCT stops), count(DISTINCT length / scale)
FROM input, unnest(ARRAY[2 ^ -20, 1, 2 ^ 20]::float8[]) AS scale,
     orienteer_plan(ARRAY(SELECT ST_Scale(point, scale, scale) FROM unnest(points) AS point),
                    ST_Scale(root, scale, scale), budget * scale)
GROUP BY name ORDER BY name;

-- Neither does the order of rows matter.
SELECT count(DISTINCT ARRAY(
    SELECT id FROM orienteer_route(
        'SELECT id, points[id] AS geom FROM input, generate_subscripts(points, 1) AS id '
        || format('WHERE name = ''grid'' ORDER BY noise(%s, id, 9)', seed), 22, 15)))
FROM generate_series(1, 3) AS seed;
