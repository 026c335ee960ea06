\i test/support/checks.sql
SELECT ST_AsText(path), stops, length = 3, lower_bound = 3, status
FROM orienteer_ktsp(pts('3 0', '-1 0', '2 0', '2.5 0'), 'POINT(0 0)', 3);
SELECT ST_AsText(path), stops, length = 6
FROM orienteer_ktsp(pts('-1 0', '5 0', NULL, '4 0'), 'POINT(0 0)', 2, finish => 'POINT(6 0)');
SELECT path, stops FROM orienteer_ktsp('[0:2][1:4]={{9,9,9,9}, {2,2,2,2}, {1,1,1,1}}'::float8[], '{0,0,0,0}', 2);
SELECT pg_typeof(path), stops, length = ST_Length(path)
FROM orienteer_ktsp(pts('178 0', '-179.5 0')::geography[], 'POINT(179.5 0)', 1);

-- k of 0, duplicates beyond k, too few points, NULL
SELECT ST_AsText(path), stops, length = 0, status FROM orienteer_ktsp(pts('1 0'), 'POINT(0 0)', 0);
SELECT cardinality(stops), length = 1 FROM orienteer_ktsp(pts('1 0', '1 0', '1 0', '0 0'), 'POINT(0 0)', 3);
SELECT * FROM orienteer_ktsp(pts('1 0', NULL), 'POINT(0 0)', 2);
SELECT * FROM orienteer_ktsp('{}'::geometry[], 'POINT(0 0)', 2147483647);
SELECT orienteer_ktsp(NULL, 'POINT(0 0)'::geometry, 1), orienteer_ktsp(pts('1 0'), NULL, 1),
       orienteer_ktsp(pts('1 0'), 'POINT(0 0)', NULL);
SELECT refusal($$SELECT orienteer_ktsp(pts('1 0'), 'POINT(0 0)', -1)$$);

-- Against brute force, the excess promise of every method
SELECT method, count(*), bool_and(cardinality(plan.stops) = k AND plan.length = ST_Length(path)),
       bool_and(lower_bound <= best * (1 + 1e-12)),
       bool_and(CASE status WHEN 'optimal' THEN plan.length <= best * (1 + 1e-9)
                            WHEN 'within_delta' THEN plan.length <= best + 0.3 * (best - straight)
                            ELSE method = 'ptas_arora' END)
FROM generate_series(1, 2) AS seed, scatter(5, seed) AS points, CAST('POINT(10 50)' AS geometry) AS root,
     unnest(pts('10 50', '90 50') || NULL::geometry) AS finish,
     coalesce(ST_Distance(root, finish), 0) AS straight,
     LATERAL (SELECT cardinality(stops), min(length) FROM every_path(points, root, finish) GROUP BY 1)
     AS optimum(k, best),
     unnest('{auto, search, ptas, ptas_arora}'::text[]) AS method,
     orienteer_ktsp(points, root, k, 0.3, finish, method => method) AS plan
GROUP BY method ORDER BY method;

-- At a size that needs the search and the proof
SELECT cardinality(stops) = 15, ST_AsEWKB(path) = ST_AsEWKB(line_through(points, stops, root, finish)),
       status <> 'unproven', length <= lower_bound + 0.1 * (lower_bound - ST_Distance(root, finish))
FROM scatter(50, 1) AS points, ST_Point(0, 0) AS root, ST_Point(100, 100) AS finish,
     orienteer_ktsp(points, root, 15, finish => finish);

-- Several paths share k. A path may stay empty, and ends may be shared.
SELECT method, path_id, ST_AsText(path), stops, length::numeric, lower_bound <= 10, status <> 'unproven'
FROM unnest('{auto, search, ptas}'::text[]) AS method,
     orienteer_mktsp(pts('2 0', '1 10', '1 0', '50 50'), pts('0 0', '0 10', '0 0'), pts('3 0', '3 10', '0 -4'), 3,
                     method => method);
SELECT path_id, path, stops FROM orienteer_mktsp('{{1}, {9}}'::float8[], '{{0}, {10}}', '{{0}, {10}}', 2);
SELECT path_id, stops, length = ST_Length(path)
FROM CAST(pts('0 0', '180 0') AS geography[]) AS ends,
     orienteer_mktsp(pts('-179 0', '1 0')::geography[], ends, ends, 2);
SELECT count(DISTINCT stop) = 30, count(stop) = 30, bool_and(lower_bound <= total),
       bool_and(ST_AsEWKB(path) = ST_AsEWKB(line_through(points, stops, ends[path_id], ends[path_id + 3])))
FROM scatter(80, 1) AS points, scatter(6, 2) AS ends,
     LATERAL (SELECT *, sum(length) OVER () AS total
              FROM orienteer_mktsp(points, ends[:3], ends[4:], 30, method => 'search')) AS paths
     LEFT JOIN unnest(stops) AS stop ON true;

-- One path is orienteer_ktsp, also with a free finish.
SELECT stops FROM orienteer_mktsp(pts('3 0', '-1 0', '2 0', '2.5 0'), pts('0 0'), NULL, 3);

SELECT * FROM orienteer_mktsp(pts('1 0'), pts('0 0', '1 1'), pts('0 0', '1 1'), 2);
SELECT count(*) FROM orienteer_mktsp(pts('1 0'), NULL, pts('0 0'), 1);
SELECT refusal(format($$SELECT orienteer_mktsp(pts('1 0'), %s, 1)$$, ends))
FROM unnest(ARRAY[$$'{}', '{}'$$, $$pts('0 0', '1 1'), pts('0 0')$$, $$pts('0 0', '1 1'), NULL$$,
                  $$pts('0 0', NULL), pts('0 0', '1 1')$$, $$pts('0 0'), pts('0 0 0')$$]) AS ends;
