\i test/support/checks.sql
-- Rows rise by budget. A NULL is skipped, and a repeated budget has a row each time.
SELECT budget, ST_AsText(path), stops, prize, length, upper_bound, status
FROM orienteer_curve(pts('1 0', '3 0', '-2 0'), 'POINT(0 0)', '{Infinity, 3, NULL, 0, 2, 3}', prizes => '{1, 2, 0.5}');

-- A budget that does not reach the finish has no path.
SELECT budget, ST_AsText(path), stops, prize, upper_bound, status
FROM orienteer_curve(pts('3 4'), 'POINT(0 0)', '{5, 6, 10}', finish => 'POINT(6 0)'::geometry);

-- Geography is in metres, and the SRID is kept.
SELECT budget, pg_typeof(path), ST_SRID(path), stops, round(length)
FROM orienteer_curve('{"POINT(13.38 52.52)":"POINT(13.40 52.52)"}'::geography[], 'POINT(13.37 52.52)', '{1000, 3000}');

-- Every row is a valid plan and is proven, nothing falls, and it is as good as a call of its own.
CREATE TEMP TABLE input AS
SELECT scatter(120, 1) AS points, ST_Point(50, 50) AS root, ARRAY(SELECT 1 + i % 5 FROM generate_series(1, 120) AS i)::float8[] AS prizes;
CREATE TEMP TABLE curve AS
SELECT curve.* FROM input, orienteer_curve(points, root, '{50, 100, 101, 200, 300, 400}', prizes => prizes) AS curve;
SELECT bool_and(ST_Length(curve.path) = curve.length AND curve.length <= budget),
       bool_and(curve.prize = (SELECT sum(prizes[stop]) FROM unnest(curve.stops) AS stop)),
       bool_and(curve.status <> 'unproven' AND curve.prize >= 0.9 * curve.upper_bound AND curve.upper_bound >= alone.prize),
       sum(curve.prize) >= 0.995 * sum(alone.prize)
FROM input, curve, orienteer_plan(points, root, budget, prizes => prizes) AS alone;
SELECT count(*), bool_and(a.prize <= b.prize AND a.upper_bound <= b.upper_bound)
FROM curve AS a JOIN curve AS b ON a.budget < b.budget;

-- The same input gives the same curve.
SELECT count(*) FROM curve JOIN (
    SELECT again.* FROM input, orienteer_curve(points, root, '{400, 300, 200, 101, 100, 50}', prizes => prizes) AS again
) AS again USING (budget, stops, upper_bound);

-- No time at all still gives each budget a valid path.
SELECT budget, length <= budget, prize <= upper_bound, status
FROM input, orienteer_curve(points, root, '{100, 200}', time_limit => '0');

-- Nothing to do.
SELECT count(*) FROM orienteer_curve(pts('1 0'), 'POINT(0 0)', '{}');
SELECT count(*) FROM orienteer_curve(pts('1 0'), 'POINT(0 0)', NULL);
SELECT count(*) FROM orienteer_curve(NULL::geometry[], 'POINT(0 0)', '{1}');
SELECT budget, stops, status FROM orienteer_curve('{}'::geometry[], 'POINT(0 0)', '{1}');

-- Refusals.
SELECT refusal($$SELECT orienteer_curve(pts('1 0'), 'POINT(0 0)', '{1, -2}')$$);
SELECT refusal($$SELECT orienteer_curve(pts('1 0'), 'POINT(0 0)', '{NaN}')$$);
SELECT refusal($$SELECT orienteer_curve(pts('1 0'), 'POINT(0 0)', '{{1}, {2}}')$$);
SELECT refusal($$SELECT orienteer_curve(pts('1 0'), 'POINT(0 0)', array_fill(1::float8, '{1001}'))$$);
SELECT refusal($$SELECT orienteer_curve(pts('1 0'), 'POINT(0 0)', '{1}', method => 'ptas')$$);
