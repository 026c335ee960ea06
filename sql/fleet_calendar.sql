\i test/support/checks.sql
SET jit = off;
SET DateStyle = ISO;
SET client_min_messages = warning;

-- Changes of the clocks by an hour, by half an hour, at midnight, just after midnight, and by a whole day.
CREATE TEMP TABLE change(zone text, at timestamptz);
INSERT INTO change VALUES
    ('America/New_York', '2026-03-08 07:00Z'), ('America/New_York', '2026-11-01 06:00Z'),
    ('Australia/Lord_Howe', '2025-10-04 15:30Z'), ('Australia/Lord_Howe', '2025-04-05 15:00Z'),
    ('America/Sao_Paulo', '2017-10-15 03:00Z'), ('America/Sao_Paulo', '2018-02-18 02:00Z'),
    ('America/Havana', '2019-11-03 05:00Z'), ('America/St_Johns', '2006-10-29 02:31Z'),
    ('Pacific/Apia', '2011-12-30 10:00Z');
SELECT bool_and((at AT TIME ZONE zone) - ((at - interval '1 min') AT TIME ZONE zone) <> '1 min') FROM change;

-- Periods on the wall clock that begin and end near the change, in each form that a stop may have.
CREATE TEMP TABLE period AS
SELECT zone, at, id, opens, opens + interval '5 min' * floor(30 * noise(1, id, 2)) AS closes
FROM change, generate_series(1, 24) AS id,
     LATERAL (VALUES (date_trunc('hour', (at - id % 2 * interval '1 min') AT TIME ZONE zone)
                      + interval '5 min' * floor(42 * noise(1, id, 1) - 24))) AS o(opens);
DELETE FROM period WHERE opens::time = '00:00' AND opens = closes;
CREATE TYPE pg_temp.timerange AS RANGE (subtype = time);
CREATE TEMP TABLE form(name text, columns text, holds text);
INSERT INTO form VALUES
    ('time', 'opens::time AS tw_open, closes::time AS tw_close',
     'CASE WHEN opens::time <= closes::time THEN wall::time BETWEEN opens::time AND closes::time
           ELSE wall::time >= opens::time OR wall::time <= closes::time END'),
    ('timestamp', 'opens AS tw_open, closes AS tw_close', 'wall BETWEEN opens AND closes'),
    ('timestamp and time', 'opens AS tw_open, closes::time AS tw_close', 'wall BETWEEN opens AND closes'),
    ('only an opening', 'opens AS tw_open', 'wall >= opens'),
    ('only a closing', 'closes AS tw_close', 'wall <= closes'),
    ('date', 'opens::date AS tw_open, opens::date AS tw_close', 'wall::date = opens::date'),
    ('daterange', 'daterange(opens::date, opens::date + 1) AS windows', 'wall::date = opens::date'),
    ('tsmultirange', $$tsmultirange(tsrange(opens, closes), tsrange(closes + '10 min', closes + '20 min', '[]')) AS windows$$,
     $$wall >= opens AND wall < closes OR wall - closes BETWEEN '10 min' AND '20 min'$$),
    ('timerange', $$pg_temp.timerange(opens::time, NULL) AS windows$$, $$wall::time >= opens::time OR wall::time = '00:00'$$);

-- A vehicle whose shift is one instant can serve a stop at its own place just if the stop is open then. The oracle
-- reads the wall clock at that instant. A stop that is open is visited or, as there is room for none, has no_vehicle.
CREATE FUNCTION pg_temp.compare(change change, form form, OUT open bigint, OUT closed bigint, OUT wrong bigint)
LANGUAGE plpgsql AS $$
BEGIN
    PERFORM set_config('TimeZone', change.zone, true);
    EXECUTE format($query$
        WITH here AS MATERIALIZED (SELECT * FROM period WHERE (zone, at) = ($1.zone, $1.at))
        SELECT count(*) FILTER (WHERE holds), count(*) FILTER (WHERE NOT holds), count(*) FILTER (WHERE holds = (reason = 'closed'))
        FROM generate_series($1.at - interval '100 min', $1.at + interval '100 min', '1 min') AS instant,
             orienteer_fleet($2, format('SELECT 1 AS id, 1 AS speed, 0 AS max_stops, timestamptz %%L AS tw_open, timestamptz %%1$L AS tw_close',
                                        instant), skipped => true) JOIN here USING (id),
             LATERAL (VALUES (instant::timestamp)) AS w(wall), LATERAL (VALUES (%s)) AS h(holds)$query$, form.holds)
    INTO open, closed, wrong
    USING change, format('SELECT id, ST_Point(0, 0) AS geom, %s FROM period WHERE (zone, at) = (%L, %L)', form.columns, change.zone, change.at);
END
$$;
SELECT name, bool_and(open > 0 AND closed > 0), sum(wrong) FROM form, change, pg_temp.compare(change, form) GROUP BY name ORDER BY name;

-- A vehicle that comes early waits for the first minute at which the wall clock is within the hours.
CREATE FUNCTION pg_temp.first_visit(period period, leaves timestamptz, OUT planned timestamptz, OUT walked timestamptz)
LANGUAGE plpgsql AS $$
BEGIN
    PERFORM set_config('TimeZone', period.zone, true);
    SELECT departure_at INTO planned
    FROM orienteer_fleet(format('SELECT 1 AS id, ST_Point(0, 0) AS geom, time %L AS tw_open, time %L AS tw_close', period.opens::time, period.closes::time),
                         format('SELECT 1 AS id, 1 AS speed, timestamptz %L AS tw_open', leaves));
    walked := leaves;
    WHILE (walked::time - period.opens::time + time '00:00') > (period.closes - period.opens + time '00:00') LOOP
        walked := walked + interval '1 min';
    END LOOP;
END
$$;
SELECT count(*), count(*) FILTER (WHERE planned IS DISTINCT FROM walked)
FROM period, pg_temp.first_visit(period, at + interval '1 min' * floor(120 * noise(2, id, 1) - 60));

-- A shift runs from the first instant of its period to the last, and a break takes the longer part of its window.
SET TimeZone = 'America/New_York';
SELECT kind, arrival_at, departure_at
FROM orienteer_fleet($$SELECT 1 AS id, ST_Point(0, 0) AS geom, interval '100 min' AS service$$,
                     $$SELECT 1 AS id, 1 AS speed, timestamp '2026-11-01 01:05' AS tw_open, timestamp '2026-11-01 01:55' AS tw_close,
                              time '01:40' AS break_open, time '02:30' AS break_close, interval '10 min' AS break_length, true AS break_always$$);
SELECT kind, arrival_at
FROM orienteer_fleet($$SELECT 1 AS id, ST_Point(0, 0) AS geom$$,
                     $$SELECT 1 AS id, 1 AS speed, timestamp '2026-03-08 02:30' AS tw_open, timestamp '2026-03-08 03:20' AS tw_close$$);
