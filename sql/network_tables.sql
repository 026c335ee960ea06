\i test/support/checks.sql
\i test/support/streets.sql
-- Tables of edges as other programs write them.
CREATE FUNCTION pg_temp.way(edges text, root text, finish text, points geometry[] = '{}') RETURNS text LANGUAGE sql AS $$
    SELECT concat_ws(' | ', edges, nullif(stops, '{}'), round(cost::numeric, 6)::float8, status)
    FROM orienteer_network(edges, points, (pts(root))[1], 'Infinity', 0, (pts(finish))[1])
$$;
CREATE TEMP TABLE street AS SELECT * FROM pg_temp.town(7, 3) WHERE source <> target;
CREATE FUNCTION pg_temp.trips(edges text) RETURNS text LANGUAGE sql AS $$
    SELECT string_agg(concat_ws(' ', prize, round(cost::numeric, 6), round(ST_Length(path)::numeric, 6), status), ', ' ORDER BY seed)
    FROM generate_series(1, 5) AS seed,
         LATERAL (SELECT ARRAY(SELECT ST_SetSRID(point, 25833) FROM unnest(scatter(9, seed, 600)) AS point)) AS input(points),
         orienteer_network(edges, points[2:], points[1], 150, 0, points[1])
$$;

-- Two directed rows are one street, also where their costs differ, or where they share an id or the way their line is drawn.
SELECT pg_temp.trips(format('SELECT id, source, target, cost, geom FROM street UNION ALL SELECT %s, target, source, reverse_cost, %s FROM street', id, geom))
       = pg_temp.trips('TABLE street')
FROM (VALUES ('id + 1', 'ST_Reverse(geom)'), ('id', 'ST_Reverse(geom)'), ('id + 1', 'geom')) AS twin(id, geom);
CREATE TEMP TABLE twin (id bigint, source bigint, target bigint, cost float8, geom geometry);
INSERT INTO twin VALUES (1, 1, 2, 10, 'LINESTRING(0 0, 100 0)'), (2, 2, 1, 30, 'LINESTRING(100 0, 0 0)');
SELECT pg_temp.way('TABLE twin', '10 0', '10 0', pts('30 1'));
SELECT pg_temp.way('SELECT id, cost, geom FROM twin', '90 0', '10 0', pts('30 1'));

-- Rows on different lines are two streets.
SELECT pg_temp.way('SELECT id, source, target, cost, CASE id WHEN 2 THEN ''LINESTRING(100 0, 50 -1, 0 0)'' ELSE geom END AS geom FROM twin', '10 1', '10 1', pts('30 1'));

-- Without source and target, lines connect where they share a vertex. 3 is a bridge over 1, and 4 ends on 1 between its vertices.
CREATE TEMP TABLE layer (id bigint, geom geometry);
INSERT INTO layer VALUES
    (1, 'LINESTRING(0 0, 100 0, 100 0, 200 0, 400 0)'), (2, 'LINESTRING(100 -100, 100 0, 100 100, 300 100, 350 100)'),
    (3, 'LINESTRING(300 100, 300 -100)'), (4, 'LINESTRING(350 100, 350 0)');
SELECT pg_temp.way('TABLE layer', '0 0', finish) FROM unnest(ARRAY['400 0', '100 -50', '300 -50', '350 10']) AS finish;

-- A line's cost is shared out by length, over all its parts. With a cost and no reverse_cost it is one-way.
SELECT pg_temp.way('SELECT id, 40 AS cost, geom FROM layer', '0 0', '100 45');
SELECT pg_temp.way('SELECT id, 40 AS cost, geom FROM layer', '200 0', '100 45');
SELECT pg_temp.way('SELECT 5 AS id, 115 AS cost, 230 AS reverse_cost, ST_Collect(geom) AS geom FROM layer', '350 10', '0 0');
SELECT pg_temp.way('SELECT 5 AS id, ''MULTILINESTRING(EMPTY, (0 0, 10 0), EMPTY, (20 0, 10 0))''::geometry AS geom', '0 0', '20 0');

-- A line connects to itself, and lines at different heights do not.
SELECT pg_temp.way('SELECT 1 AS id, ''LINESTRING(0 0, 10 0, 20 0, 20 10, 10 10, 10 0, 10 -10)''::geometry AS geom', '0 0', '10 -10');
SELECT pg_temp.way(format('SELECT id, ST_Force3D(geom, %s) AS geom FROM layer WHERE id < 3', z), '0 0', '100 -50') FROM unnest(ARRAY['5', 'id']) AS z;

-- A rule holds at every junction of its line, but only_turns at its ends alone.
SELECT pg_temp.way('SELECT *, ARRAY[id] AS banned_turns FROM layer', '0 0', '400 0');
SELECT pg_temp.way('SELECT *, CASE id WHEN 2 THEN ARRAY[1] END AS banned_turns FROM layer', '100 50', '0 0');
SELECT pg_temp.way('SELECT *, CASE id WHEN 1 THEN ARRAY[2] END AS only_turns FROM layer', '0 0', '400 0');
SELECT pg_temp.way('SELECT *, CASE id WHEN 1 THEN ''[[2, 4]]''::jsonb END AS banned_turns FROM layer', '0 0', '350 10');

-- The same streets give the same result, however they are joined into lines.
CREATE TEMP TABLE two_way AS SELECT id, source, target, ST_Length(geom) / 8 AS cost, ST_Length(geom) / 9 AS reverse_cost, geom FROM street;
SELECT pg_temp.trips(edges) = pg_temp.trips('TABLE two_way') FROM unnest(ARRAY[
    'SELECT id, cost, reverse_cost, geom FROM two_way ORDER BY md5(id::text)',
    'SELECT min(id) AS id, sum(cost) AS cost, sum(reverse_cost) AS reverse_cost, ST_Collect(geom) AS geom FROM two_way GROUP BY id % 5',
    'SELECT path[1] AS id, ST_Length(geom) / 8 AS cost, ST_Length(geom) / 9 AS reverse_cost, geom
     FROM ST_Dump((SELECT ST_LineMerge(ST_Collect(geom), true) FROM two_way))']) AS edges;

-- Without a cost, longitude and latitude give metres.
SELECT abs(cost / ST_Length(line::geography) - 1) < 1e-9
FROM unnest(ARRAY['SRID=4326;LINESTRING(10 60, 10.001 60.001, 10.003 60)', 'SRID=4326;LINESTRING(179 -30, -178 -31)']::geometry[]) AS line,
     orienteer_network(format('SELECT 1 AS id, %L::geometry AS geom', line), '{}', ST_StartPoint(line), 'Infinity', finish => ST_EndPoint(line));

-- osm2po closes a direction with a million hours. Among costs of that size, a million is a cost.
SELECT DISTINCT pg_temp.trips(format('SELECT id, source, target, cost, CASE WHEN reverse_cost IS NULL THEN %s ELSE reverse_cost END AS reverse_cost, geom FROM street', mark))
                = pg_temp.trips('TABLE street')
FROM unnest(ARRAY['1000000', '1000000 * 3600.0']) AS mark;
SELECT pg_temp.way(format('SELECT id, source, target, %s AS cost, 1000000 AS reverse_cost, geom FROM twin WHERE id = 1', cost), '50 0', '0 0')
FROM unnest(ARRAY[900000]) AS cost;
SELECT pg_temp.way('SELECT * FROM (VALUES (1, 1, 2, 0.5, 0.5, ''LINESTRING(0 0, 100 0)''::geometry), (2, 2, 3, 0.5, 1000000, ''LINESTRING(100 0, 0 10)''))
                    AS edge(id, source, target, cost, reverse_cost, geom)', '0 0', '0 0', pts('20 7'));

-- Many points at few places are as easy as one at each.
SELECT many.prize = 400 * few.prize AND many.upper_bound = many.prize AND cardinality(many.stops) = many.prize, many.status
FROM (SELECT ARRAY(SELECT ST_SetSRID(point, 25833) FROM unnest(scatter(12, 1, 600)) AS point)) AS input(points),
     orienteer_network('TABLE street', points, points[1], 90) AS few,
     orienteer_network('TABLE street', ARRAY(SELECT point FROM generate_series(1, 400), unnest(points) AS point), points[1], 90) AS many;

-- Signs of a misread table. Each NOTICE comes once a statement.
CREATE TEMP TABLE road AS
SELECT id, source, target, ST_Length(geom) / 10 AS seconds, ST_Transform(ST_Translate(geom, 400000, 5800000), 4326) AS geom FROM street;
CREATE FUNCTION pg_temp.day(columns text, vehicle text = 'time ''08:00'' AS tw_open') RETURNS bigint LANGUAGE sql AS $$
    SELECT count(*) FROM generate_series(1, 2) AS seed,
         orienteer_fleet('SELECT row_number() OVER () AS id, ST_StartPoint(geom) AS geom FROM (TABLE road ORDER BY id LIMIT 2) AS first',
                         'SELECT 1 AS id, 1 AS start_id, ' || vehicle, edges_sql => 'SELECT id, source, target, geom' || columns || ' FROM road', seed => seed)
$$;
SELECT pg_temp.day(', seconds AS cost, 2 * seconds AS reverse_cost');
SELECT pg_temp.day(', seconds / 3600 AS cost, seconds / 3600 AS reverse_cost', '8 AS budget');
SELECT pg_temp.day('', 'time ''08:00'' AS tw_open, 10 AS speed');
SELECT pg_temp.day('');
SELECT pg_temp.day(', ST_Length(geom) AS cost, ST_Length(geom) AS reverse_cost');
SELECT pg_temp.day(', seconds / 3600 AS cost, seconds / 3600 AS reverse_cost');
SELECT pg_temp.day(', seconds / 60 AS cost, seconds / 60 AS reverse_cost');
SELECT pg_temp.day(', seconds AS cost, ST_Length(geom) AS reverse_cost');
SELECT pg_temp.day(', seconds AS cost, 10 * seconds AS reverse_cost');
SELECT pg_temp.day(', seconds AS cost_s', '1e6 AS budget');
SELECT count(*) FROM generate_series(1, 2) AS budget,
     orienteer_network('SELECT id, source, target, seconds AS cost, ST_SetSRID(geom, 0) AS geom FROM road', '{}', ST_Point(13.5, 52.3), budget);
SELECT prize FROM orienteer_network('SELECT id, source, target, cost, ST_SetSRID(ST_Scale(geom, 0.001, 0.001), 0) AS geom FROM street', '{}', ST_Point(0, 0), 1);
SELECT pg_temp.way('SELECT *, id AS source, -id AS target FROM layer WHERE id < 3', '0 0', '400 0');
SELECT pg_temp.way('SELECT *, id AS source, -id AS target FROM layer WHERE id IN (1, 4)', '0 0', '400 0');
SELECT pg_temp.way('SELECT *, id AS source, -id AS target FROM layer WHERE id IN (1, 3)', '0 0', '400 0');
