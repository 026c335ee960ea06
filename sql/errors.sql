\i test/support/checks.sql
-- A bad element is named by the caller's subscript.
SELECT refusal(format($$SELECT orienteer('[5:5]={POINT(1 1)}'::geometry[] || %L::geometry, 'POINT(0 0)', 1)$$,
                      element))
FROM unnest(ARRAY['LINESTRING(0 0, 1 1)', 'POLYGON((0 0, 1 0, 0 1, 0 0))', 'MULTIPOINT(0 0, 1 1)',
                  'GEOMETRYCOLLECTION(POINT(1 1))', 'SRID=3857;POINT(1 1)', 'POINT Z (1 1 1)',
                  'POINT(NaN 1)', 'POINT(NaN NaN)', ST_Point(1, '-Infinity')::text]) AS element;
SELECT refusal($$SELECT orienteer(ARRAY[ST_Point(1, 1, 3857)], ST_Point(0, 0, 25833), 1)$$);
SELECT refusal($$SELECT orienteer(ARRAY[ST_Point(1, 1, 4258)::geography], 'POINT(0 0)', 1)$$);
SELECT refusal($$SELECT orienteer(pts('1 1'), 'POINT Z (0 0 0)', 1)$$);
SELECT refusal($$SELECT orienteer(pts('1 1 NaN'), 'POINT Z (0 0 0)', 1)$$);
SELECT refusal($$SELECT orienteer(ARRAY[pts('1 1'), pts('2 2')], 'POINT(0 0)', 1)$$);

-- The root and the finish
SELECT refusal($$SELECT orienteer(pts('1 1'), 'POINT EMPTY', 1)$$);
SELECT refusal($$SELECT orienteer(pts('1 1'), 'LINESTRING(0 0, 1 1)', 1)$$);
SELECT refusal($$SELECT orienteer(pts('1 1'), 'POINT(0 0)', 1, finish => 'SRID=3857;POINT(0 0)')$$);

-- The other arguments
SELECT refusal(format($$SELECT orienteer(pts('1 1', '2 2'), 'POINT(0 0)', %s)$$, arguments))
FROM unnest(ARRAY[$$-1$$, $$'NaN'$$, $$'-Infinity'$$, $$1, -0.1$$, $$1, 1$$, $$1, 'NaN'$$,
                  $$1, prizes => '{1}'$$, $$1, prizes => '{}'$$, $$1, prizes => '{{1, 2}}'$$,
                  $$1, prizes => '{1, -2}'$$, $$1, prizes => '{NaN, 1}'$$, $$1, prizes => '{1, Infinity}'$$,
                  $$1, time_limit => '-1 s'$$, $$1, method => '100%s'$$]) AS arguments;

-- Plain arrays
SELECT refusal(format('SELECT orienteer_plan(%L::float8[], %L, 1)', points, root))
FROM (VALUES ('{1, 2}', '{0, 0}'), ('{{1, 2}}', '{0, 0, 0}'), ('{{1, 2}}', '{{0, 0}}'), ('{{1, 2}}', '{}'),
             ('{{1, 2}}', '{0, NULL}'), ('{{1, 2}, {NaN, 2}}', '{0, 0}')) AS input(points, root);
