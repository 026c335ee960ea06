\i test/support/checks.sql
SET TimeZone = 'Europe/Berlin';
SET DateStyle = ISO;
\set monday '''[2027-05-03, 2027-05-04)'''

-- The last start is a visit's length before closing time. A span that is too short has none.
SELECT orienteer_hours('Mo 09:00-12:30,14:00-15:00,16:00-16:30', :monday, service) FROM unnest('{0, 1 h, NULL}'::interval[]) AS service;
-- A visit runs on through spans that touch, through midnight, and past the end of during.
SELECT orienteer_hours(hours, :monday, '3 h')
FROM unnest('{"Mo 09:00-11:00,11:00-13:00", "Mo 22:00-24:00; Tu 00:00-02:00", Su 20:00-04:00, 24/7}'::text[]) AS hours;
SELECT orienteer_hours('Mo-Fr 00:00-24:00', :monday, '4 days 6 h');
-- The ends of during stay as they are given.
SELECT orienteer_hours('09:00-17:00', during)
FROM unnest('{"(2027-05-03 09:00, 2027-05-03 12:00]", "[2027-05-03 08:00, 2027-05-03 09:00)", "[2027-05-03 17:00, 2027-05-03 17:00]", empty}'::tstzrange[]) AS during;
-- Holidays come in any order, and may have NULLs.
SELECT orienteer_hours('Mo 09:00-17:00; PH off', :monday, holidays => days::date[])
FROM (VALUES (NULL), ('{}'), ('{infinity, 2027-12-25, NULL, 2027-05-03, 2027-01-01}')) AS holiday(days);
SELECT orienteer_hours(NULL, :monday), orienteer_hours('24/7', NULL), orienteer_hours('closed', :monday);

-- The clocks go from 02:00 to 03:00 on 28 March, and from 03:00 to 02:00 on 31 October.
SELECT hours, orienteer_hours(hours, '[2027-03-28, 2027-03-29)', service::interval)
FROM (VALUES ('01:00-02:30', '0'), ('01:00-02:30', '30 min'), ('02:30-03:20', '0'), ('02:10-02:50', '0'),
             ('01:00-02:00,03:00-04:00', '90 min')) AS example(hours, service);
SELECT hours, orienteer_hours(hours, '[2027-10-31, 2027-11-01)', service::interval)
FROM (VALUES ('00:00-02:15', '0'), ('00:00-02:15', '30 min'), ('02:10-02:20,02:40-04:00', '0'), ('01:00-04:00', '4 h')) AS example(hours, service);

-- An instant is in the result exactly if the wall clock is within the hours. Havana changes its clocks at
-- midnight, Lord Howe Island by half an hour, and Samoa left out a day.
CREATE FUNCTION pg_temp.disagreements(zone text, day date) RETURNS bigint LANGUAGE plpgsql AS $$
BEGIN
    PERFORM set_config('TimeZone', zone, true);
    RETURN (SELECT count(*)
            FROM generate_series(0, 11) AS i,
                 LATERAL (VALUES (time '22:40' + i * interval '25 min', time '23:50' + i * interval '25 min')) AS span(opens, closes),
                 orienteer_hours(opens || '-' || closes, tstzrange(day - 2, day + 2)) AS result,
                 generate_series(day - interval '26 h', day + interval '26 h', '5 min') AS wall,
                 LATERAL (VALUES (wall AT TIME ZONE 'UTC')) AS now(instant)
            WHERE instant <@ tstzrange(day - 2, day + 2)
              AND (instant <@ result) <> CASE WHEN opens < closes THEN instant::time BETWEEN opens AND closes
                                              ELSE instant::time >= opens OR instant::time <= closes END);
END
$$;
SELECT zone, day, pg_temp.disagreements(zone, day)
FROM (VALUES ('America/Havana', date '2023-03-12'), ('America/Havana', '2023-11-05'), ('America/Santiago', '2023-04-02'),
             ('Australia/Lord_Howe', '2023-04-02'), ('Australia/Lord_Howe', '2023-10-01'), ('Pacific/Apia', '2011-12-30'),
             ('Europe/Berlin', '2050-10-30'), ('UTC+11', '1969-12-31')) AS change(zone, day);

-- One NOTICE a statement quotes the first text that is not definite.
SELECT orienteer_hours(hours, :monday) FROM unnest('{"Mo 10:00-sunset", "\"by appointment\"", ""}'::text[]) AS hours;

-- Limits
SELECT orienteer_hours('24/7' || repeat('　', 9996), '[2027-01-01, 2037-01-01]');
SELECT orienteer_hours('24/7', '[294276-12-29, 294276-12-30)', '1 year'), orienteer_hours('24/7', '["4714-11-25 BC", "4714-11-26 BC")');
SELECT refusal(format('SELECT orienteer_hours(%s)', arguments))
FROM unnest(ARRAY[$$'24/7' || repeat(' ', 9997), 'empty'$$, $$'24/7', '[2027-01-01, 2037-01-03)'$$, $$'24/7', '[2027-01-01,)'$$,
                  $$'24/7', '[-infinity, 2027-01-01)'$$, $$'24/7', 'empty', '-1 min'$$, $$'24/7', 'empty', '1000 years'$$,
                  $$(SELECT string_agg(format('%1$s:00-%1$s:10,%1$s:30-%1$s:40', h), ',') FROM generate_series(0, 23) AS h), '[2027-01-01, 2037-01-01)'$$]) AS arguments;

-- The result is ready as windows. Shut is closed, and a visit may start at the last instant.
SELECT id, kind, reason, to_char(departure_at, 'HH24:MI')
FROM orienteer_fleet(
    $$SELECT id, ST_Point(600 * id, 1000) AS geom, interval '30 min' AS service,
             orienteer_hours(hours, '[2027-05-03, 2027-05-04)', '30 min') AS windows
      FROM (VALUES (0, NULL), (1, 'Mo 10:00-10:30'), (2, 'Tu 09:00-17:00'), (3, 'Mo 09:00-09:20,14:00-14:30')) AS shop(id, hours)$$,
    $$SELECT 1 AS id, 0 AS start_id, 0 AS end_id, 1 AS speed, timestamptz '2027-05-03 08:00' AS tw_open, timestamptz '2027-05-03 18:00' AS tw_close$$,
    skipped => true)
WHERE id > 0 ORDER BY id;
