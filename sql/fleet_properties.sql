\i test/support/checks.sql
SET jit = off;
SET client_min_messages = warning;
SET TimeZone = 'UTC';

-- Small random days and nights on the clock. Times are minutes here, and a third of the limits are NULL.
CREATE FUNCTION pg_temp.pick(seed integer, i integer, axis integer, low integer, high integer, chance float8 = 0.67)
RETURNS integer
RETURN CASE WHEN noise(seed, i, 100 + axis) < chance THEN low + floor((high - low + 1) * noise(seed, i, axis)) END;
CREATE TEMP TABLE job AS
SELECT seed, id, ST_Point(pg_temp.pick(seed, id, 1, 0, 40000, 1), pg_temp.pick(seed, id, 2, 0, 40000, 1)) AS geom,
       pg_temp.pick(seed, id, 3, 1, 9, 1) AS prize, pg_temp.pick(seed, id, 4, 0, 150) AS service, pg_temp.pick(seed, id, 5, 1, 5) AS demand,
       opens, opens + pg_temp.pick(seed, id, 7, 10, 400 + 600 * (id = 0)::integer, 1) AS closes,
       CASE WHEN noise(seed, id, 8) < 0.2 THEN ARRAY[1 + id % 2] END AS vehicles, pg_temp.pick(seed, id, 9, 1, 2, 0.3) AS group_id
FROM generate_series(1, 25) AS seed, generate_series(0, 6) AS id, pg_temp.pick(seed, id, 6, 0, 1439, CASE id WHEN 0 THEN 0.4 ELSE 0.8 END) AS opens;
CREATE TEMP TABLE van AS
SELECT seed, id, 0 AS start_id, pg_temp.pick(seed, id, 20, 0, 0) AS end_id, 10.0 AS speed, opens,
       opens + pg_temp.pick(seed, id, 22, 200, 900) AS closes, pg_temp.pick(seed, id, 23, 100, 700) AS budget,
       pg_temp.pick(seed, id, 24, 2, 7) AS capacity, pg_temp.pick(seed, id, 25, 1, 3, 0.3) AS max_stops,
       pg_temp.pick(seed, id, 26, 30000, 90000, 0.3) AS max_travel, pg_temp.pick(seed, id, 27, 30000, 90000, 0.3) AS max_distance,
       opens + 40 AS lunch, pg_temp.pick(seed, id, 28, 20, 90) AS break_length, false AS break_anywhere, seed % 3 = 0 AS break_always
FROM generate_series(1, 25) AS seed, generate_series(1, 1 + seed % 2) AS id, pg_temp.pick(seed, id, 21, 0, 1439, 1) AS opens;

-- Plans one seed after a change to its rows. `daily` and `shift` turn minutes into the stops' and the vehicles' instants.
CREATE FUNCTION pg_temp.plan(seed integer, daily text, shift text, jobs jsonb = '{}', vans jsonb = '{}')
RETURNS TABLE (vehicle_id bigint, seq integer, id bigint, departure float8, total_prize float8, status text, reason text)
BEGIN ATOMIC
    SELECT vehicle_id, seq, id, departure, total_prize, status, reason FROM orienteer_fleet(
        format($$SELECT id, geom, prize, demand, vehicles, group_id, service * interval '1 min' AS service, %s AS tw_open, %s AS tw_close
                 FROM (SELECT changed.* FROM job, jsonb_populate_record(job, %L) AS changed WHERE job.seed = %s) AS job$$,
               format(daily, 'opens'), format(daily, 'closes'), jobs, seed),
        format($$SELECT id, start_id, end_id, speed, capacity, max_stops, max_travel, max_distance, break_anywhere, break_always,
                        budget * interval '1 min' AS budget, break_length * interval '1 min' AS break_length,
                        %s AS tw_open, %s AS tw_close, %s AS break_open, %s AS break_close
                 FROM (SELECT changed.* FROM van, jsonb_populate_record(van, %L) AS changed WHERE van.seed = %s) AS van$$,
               format(shift, 'opens'), format(shift, 'closes'), format(daily, 'lunch'), format(daily, '(lunch + 15)'), vans, seed),
        delta => 0, skipped => true);
END;
CREATE TEMP TABLE clock(name text, daily text, shift text);
INSERT INTO clock VALUES
    ('time', $$time '00:00' + %s * interval '1 min'$$, $$time '00:00' + %s * interval '1 min'$$),
    ('dated', $$time '00:00' + %s * interval '1 min'$$, $$timestamp '2027-05-03' + %s * interval '1 min'$$),
    ('once', $$timestamptz '2027-05-03' + %s * interval '1 min'$$, $$timestamptz '2027-05-03' + %s * interval '1 min'$$),
    ('numbers', '60 * %s', '60 * %s');
CREATE TEMP TABLE base AS SELECT name, seed, plan.* FROM clock, generate_series(1, 25) AS seed, pg_temp.plan(seed, daily, shift) AS plan;
CREATE TEMP TABLE optimum AS SELECT DISTINCT name, seed, total_prize, status FROM base;
SELECT count(*), array_agg(DISTINCT status), count(*) FILTER (WHERE total_prize > 0) > 60 FROM optimum;

-- Loosening a limit never lowers a proven optimum. The last column shows which changes raised some.
SELECT jobs, vans, count(*) FILTER (WHERE looser.total_prize < optimum.total_prize OR looser.status <> 'optimal'),
       bool_or(looser.total_prize > optimum.total_prize)
FROM (VALUES ('{}'::jsonb, '{"closes": null}'::jsonb), ('{}', '{"budget": null}'), ('{}', '{"budget": 1800}'), ('{}', '{"capacity": null}'),
             ('{}', '{"max_stops": null}'), ('{}', '{"max_travel": null}'), ('{}', '{"max_distance": null}'), ('{}', '{"end_id": null}'),
             ('{}', '{"speed": 20}'), ('{}', '{"break_length": null}'), ('{}', '{"break_anywhere": true}'), ('{}', '{"break_always": false}'),
             ('{"opens": null, "closes": null}', '{}'), ('{"service": null}', '{}'), ('{"vehicles": null}', '{}'), ('{"group_id": null}', '{}')
     ) AS change(jobs, vans),
     optimum JOIN clock USING (name), LATERAL (SELECT * FROM pg_temp.plan(seed, daily, shift, jobs, vans) LIMIT 1) AS looser
GROUP BY jobs, vans ORDER BY jobs::text COLLATE "C", vans::text COLLATE "C";

-- Moving all clocks moves the plan, and changes nothing else.
SELECT name, seconds, count(*) FILTER (WHERE differs)
FROM (VALUES ('time', 0.25, $$time '00:00:00.25' + %s * interval '1 min'$$, NULL),
             ('dated', 86400 * 400 + 3600.1, $$time '01:00:00.1' + %s * interval '1 min'$$, $$timestamp '2028-06-06 01:00:00.1' + %s * interval '1 min'$$),
             ('once', -86400 * 25000::bigint - 0.000001, $$timestamptz '2027-05-02 23:59:59.999999' + (%s - 1440 * 25000) * interval '1 min'$$, NULL),
             ('numbers', 1800000000, '1800000000 + 60 * %s', NULL), ('numbers', -5000, '60 * %s - 5000', NULL)) AS moved(name, seconds, daily, shift),
     generate_series(1, 25) AS s,
     LATERAL (SELECT bool_or((base.vehicle_id, base.seq, base.reason) IS DISTINCT FROM (plan.vehicle_id, plan.seq, plan.reason)
                             OR abs(plan.departure - base.departure - seconds) > 1e-5) AS differs
              FROM (SELECT row_number() OVER () AS n, * FROM base WHERE (base.name, seed) = (moved.name, s)) AS base
              FULL JOIN (SELECT row_number() OVER () AS n, * FROM pg_temp.plan(s, daily, coalesce(shift, daily))) AS plan USING (n)) AS compared
GROUP BY name, seconds ORDER BY name, seconds;

-- An arrival at the very instant of tw_close is in time, also on a later day than the first shift's.
SELECT day, count(*) FILTER (WHERE kind = 'visit')
FROM generate_series(1, 60) AS i, unnest('{0, 1, 30}'::integer[]) AS day, orienteer_fleet(
    format($$SELECT 0 AS id, ST_Point(0, 0) AS geom, NULL AS tw_close, NULL AS vehicles UNION ALL
             SELECT 1, ST_Point(0, %s), timestamptz '2031-02-03 07:05' + interval '%s days %s ms', ARRAY[2]$$, 300 + i * 0.007, day, i * 7),
    format($$SELECT id, 0 AS start_id, 1 AS speed, timestamptz '2031-02-03 07:00' + (id - 1) * interval '%s days' AS tw_open
             FROM generate_series(1, 2) AS id$$, day))
GROUP BY day ORDER BY day;
