\set ECHO none
-- Random days for orienteer_dispatch, and a check of its rows that shares nothing with it. Places lie on a line.
-- A leg of length d costs d before speed, and its distance is d times the setting dispatch.stretch.
CREATE FUNCTION pg_temp.draw(seed integer, i integer, axis integer, low integer, high integer, chance float8 = 1)
RETURNS integer
RETURN CASE WHEN noise(seed, i, 100 + axis) < chance THEN low + floor((high - low + 1) * noise(seed, i, axis)) END;
CREATE FUNCTION pg_temp.near(a float8, b float8) RETURNS boolean RETURN abs(a - b) < 1e-7;
SET dispatch.stretch = 1;

CREATE TEMP TABLE stop AS
SELECT seed, id, ST_Point(pg_temp.draw(seed, id, 1, 0, 40, CASE WHEN id < 3 THEN 1 ELSE 0.95 END), 1000) AS geom,
       pg_temp.draw(seed, id, 2, 0, 90, 0.9) AS prize, pg_temp.draw(seed, id, 3, 0, 6, 0.7) AS service,
       id > 2 AND noise(seed, id, 4) < 0.25 AS required,
       CASE WHEN noise(seed, id, 5) < 0.8 THEN ARRAY[pg_temp.draw(seed, id, 6, 0, 6, 0.8), pg_temp.draw(seed, id, 7, 0, 9, 0.8)] END AS demand,
       pg_temp.draw(seed, id, 8, 1, 2, 0.3) AS group_id, opens AS tw_open, opens + pg_temp.draw(seed, id, 10, 0, 30) AS tw_close,
       CASE WHEN noise(seed, id, 11) < 0.2 THEN ARRAY[pg_temp.draw(seed, id, 12, 1, 3)] END AS vehicles
FROM generate_series(1, 40) AS seed, generate_series(1, 9) AS id, pg_temp.draw(seed, id, 9, 0, 100, 0.6 * (id > 2)::integer) AS opens;

CREATE TEMP TABLE vehicle AS
SELECT seed, id, pg_temp.draw(seed, id, 21, 1, 2, 0.8) AS start_id, pg_temp.draw(seed, id, 22, 1, 2, 0.8) AS end_id,
       pg_temp.draw(seed, id, 23, 30, 90, 0.5) AS budget, pg_temp.draw(seed, id, 24, 0, 20) AS tw_open,
       pg_temp.draw(seed, id, 25, 80, 150) AS tw_close, 1.0 / pg_temp.draw(seed, id, 26, 1, 2) AS speed,
       ARRAY[pg_temp.draw(seed, id, 27, 4, 14, 0.7), pg_temp.draw(seed, id, 28, 4, 14, 0.7)] AS capacity,
       pg_temp.draw(seed, id, 29, 20, 90, 0.4) AS max_distance,
       lunch AS break_open, lunch + 4 AS break_close, lunch % 7 + 1 AS break_length,
       noise(seed, id, 31) < 0.6 AS break_anywhere, noise(seed, id, 32) < 0.4 AS break_always,
       pg_temp.draw(seed, id, 33, 0, 30, 0.7) AS fixed_cost, pg_temp.draw(seed, id, 34, 0, 8, 0.8) / 4.0 AS cost_per_distance,
       pg_temp.draw(seed, id, 35, 0, 4, 0.7) / 4.0 AS cost_per_time
FROM generate_series(1, 40) AS seed, generate_series(1, 1 + seed % 3) AS id, pg_temp.draw(seed, id, 30, 25, 60, 0.7) AS lunch;

CREATE TEMP VIEW site AS
SELECT *, coalesce(-group_id, id) AS task FROM stop
WHERE NOT EXISTS (SELECT FROM vehicle WHERE vehicle.seed = stop.seed AND stop.id IN (start_id, end_id));

CREATE TEMP TABLE result AS SELECT 0 AS seed, * FROM orienteer_dispatch(NULL, NULL);

-- The rules that the rows in `result` break.
CREATE TEMP VIEW flaw AS
WITH step AS (
    SELECT r.*, v.*::vehicle AS v, stop.*::stop AS stop, coalesce(lag(departure) OVER route, arrival) AS left_before,
           coalesce(lag(r.geom) OVER route, r.geom) AS was_at, lag(kind) OVER route AS kind_before,
           row_number() OVER route AS position, count(*) OVER (PARTITION BY r.seed, vehicle_id) AS events,
           coalesce(abs(ST_X(r.geom) - ST_X(lag(r.geom) OVER route)), 0) AS moved,
           ARRAY[coalesce(sum(demand[1]) FILTER (WHERE kind = 'visit') OVER route, 0),
                 coalesce(sum(demand[2]) FILTER (WHERE kind = 'visit') OVER route, 0)]::float8[] AS carried
    FROM result AS r JOIN vehicle AS v ON (v.seed, v.id) = (r.seed, vehicle_id) LEFT JOIN stop ON (stop.seed, stop.id) = (r.seed, r.id)
    WINDOW route AS (PARTITION BY r.seed, vehicle_id ORDER BY seq)
), route AS (
    SELECT seed, v, min(arrival) AS began, max(departure) AS ended, sum(distance) AS distance,
           count(*) FILTER (WHERE kind = 'visit') AS visits, count(*) FILTER (WHERE kind = 'break') AS breaks,
           max(id) FILTER (WHERE kind = 'start' AND position = 1) AS start_id,
           max(id) FILTER (WHERE kind = 'end' AND position = events) AS end_id
    FROM step GROUP BY seed, v
)
SELECT seed, rule FROM step, LATERAL (VALUES
    ('seq', seq = position),
    ('distance', pg_temp.near(distance, moved * current_setting('dispatch.stretch')::float8)),
    ('travel', pg_temp.near(travel_time, moved / (v).speed)),
    ('arrival', pg_temp.near(arrival, left_before + travel_time)),
    ('departure', waiting_time >= 0 AND pg_temp.near(departure, arrival + waiting_time + service_time)),
    ('geom', CASE kind WHEN 'break' THEN id IS NULL AND geom IS NOT NULL AND (moved = 0 OR (v).break_anywhere) ELSE geom = (stop).geom END),
    ('leg', CASE WHEN leg IS NULL THEN moved = 0
                 ELSE ST_DWithin(ST_StartPoint(leg), was_at, 1e-7) AND ST_DWithin(ST_EndPoint(leg), geom, 1e-7)
                      AND pg_temp.near(ST_Length(leg), moved) END),
    ('service', service_time = CASE kind WHEN 'visit' THEN coalesce((stop).service, 0) WHEN 'break' THEN (v).break_length ELSE 0 END),
    ('prize', prize = CASE kind WHEN 'visit' THEN coalesce((stop).prize, 0) ELSE 0 END),
    ('cost', pg_temp.near(cost, coalesce((v).fixed_cost, 0) * (position = 1)::integer + coalesce((v).cost_per_distance, 0) * distance
                                + coalesce((v).cost_per_time, 0) * (departure - left_before))),
    ('load', load = carried),
    ('capacity', (load[1] > (v).capacity[1] OR load[2] > (v).capacity[2]) IS NOT TRUE),
    ('window', kind <> 'visit' OR (arrival + waiting_time BETWEEN (stop).tw_open - 1e-7 AND (stop).tw_close + 1e-7) IS NOT FALSE),
    ('break window', kind <> 'break' OR arrival + waiting_time BETWEEN (v).break_open - 1e-7 AND (v).break_close + 1e-7),
    ('skill', kind <> 'visit' OR (stop).vehicles IS NULL OR vehicle_id = ANY ((stop).vehicles)),
    ('reason', reason IS NULL)) AS rules(rule, holds)
WHERE holds IS NOT TRUE
UNION ALL
SELECT seed, rule FROM route, LATERAL (VALUES
    ('ends', (start_id, end_id) IS NOT DISTINCT FROM ((v).start_id, (v).end_id) AND visits > 0),
    ('shift', began >= (v).tw_open AND ended <= (v).tw_close + 1e-7),
    ('budget', (ended - began > (v).budget + 1e-7) IS NOT TRUE),
    ('max_distance', (distance > (v).max_distance + 1e-7) IS NOT TRUE),
    ('break', breaks = 1 OR breaks = 0 AND ((v).break_open IS NULL
                                            OR NOT (v).break_always AND (ended <= (v).break_close OR began >= (v).break_close)))) AS rules(rule, holds)
WHERE holds IS NOT TRUE
UNION ALL
SELECT seed, 'each site once' FROM site FULL JOIN (SELECT seed, id, kind FROM result WHERE kind IN ('visit', 'skipped')) AS listed USING (seed, id)
GROUP BY seed, id HAVING count(site.id) <> 1 OR count(kind) <> 1
UNION ALL
SELECT seed, 'group' FROM site JOIN result USING (seed, id) GROUP BY seed, task HAVING count(vehicle_id) > 1
UNION ALL
SELECT seed, 'reason' FROM site JOIN result USING (seed, id)
WHERE kind = 'skipped' AND (reason IS NULL OR required AND reason IN ('no_prize', 'not_worth_it') OR (reason = 'no_place') <> (site.geom IS NULL))
UNION ALL
SELECT seed, 'totals' FROM result GROUP BY seed
HAVING count(DISTINCT (total_prize, total_cost, gap, status)) > 1 OR sum(prize) <> max(total_prize)
       OR NOT pg_temp.near(sum(cost), max(total_cost)) OR min(gap) < 0 OR max(status) = 'optimal' AND max(gap) > 1e-6;

-- What each plan achieves: the required stops that it serves, with a group counted once, and its profit.
CREATE TEMP VIEW outcome AS
SELECT seed, count(*) FILTER (WHERE kind = 'visit' AND task IN (SELECT task FROM site WHERE seed = result.seed AND required)) AS served,
       max(total_prize - total_cost) AS profit
FROM result LEFT JOIN site USING (seed, id) GROUP BY seed;

-- The best outcome, from every order of every set of sites for each vehicle. It knows no windows and no breaks.
CREATE FUNCTION pg_temp.best(day integer, OUT served bigint, OUT profit float8)
BEGIN ATOMIC
    WITH RECURSIVE here AS (
        SELECT *, ST_X(geom) AS x, 1 << (task + 2) AS bit, bool_or(required) OVER (PARTITION BY task) AS counts FROM site WHERE seed = day
    ), walk(v, tasks, served, prize, x, length, service, weight, volume) AS (
        SELECT v, 0, 0::bigint, 0, (SELECT ST_X(geom) FROM stop WHERE (seed, id) = (day, start_id)), 0::float8, 0, 0, 0
        FROM vehicle AS v WHERE seed = day
        UNION
        SELECT v, tasks | bit, served + counts::integer, walk.prize + coalesce(here.prize, 0), here.x, length + coalesce(abs(here.x - walk.x), 0),
               walk.service + coalesce(here.service, 0), weight + coalesce(demand[1], 0), volume + coalesce(demand[2], 0)
        FROM walk JOIN here ON tasks & bit = 0 AND here.x IS NOT NULL AND (vehicles IS NULL OR (v).id = ANY (vehicles))
        WHERE length <= 150 AND (weight + coalesce(demand[1], 0) > (v).capacity[1] OR volume + coalesce(demand[2], 0) > (v).capacity[2]) IS NOT TRUE
    ), route AS (
        SELECT (v).id, tasks, served,
               max(prize - sign(tasks) * (coalesce((v).fixed_cost, 0) + coalesce((v).cost_per_distance, 0) * distance
                                          + coalesce((v).cost_per_time, 0) * duration)) AS profit
        FROM walk, LATERAL (VALUES (length + coalesce(abs(x - (SELECT ST_X(geom) FROM stop WHERE (seed, id) = (day, (v).end_id))), 0))) AS d(distance),
             LATERAL (VALUES (distance / (v).speed + service)) AS t(duration)
        WHERE tasks = 0 OR (distance > (v).max_distance OR duration > least((v).budget, (v).tw_close - (v).tw_open)) IS NOT TRUE
        GROUP BY (v).id, tasks, served
    ), plan(id, tasks, served, profit) AS (
        SELECT 0, 0, 0::bigint, 0::float8
        UNION
        SELECT route.id, plan.tasks | route.tasks, plan.served + route.served, plan.profit + route.profit
        FROM plan JOIN route ON route.id = plan.id + 1 AND plan.tasks & route.tasks = 0
    )
    SELECT served, profit FROM plan ORDER BY served DESC, profit DESC LIMIT 1;
END;
\set ECHO all
