\i test/support/checks.sql
SET TimeZone = 'Europe/Berlin';
SET DateStyle = ISO;
-- The depot is stop 0. Stop 1 is ten minutes away; `columns` are its own, and `shift` the vehicle's.
CREATE FUNCTION pg_temp.served(columns text, shift text) RETURNS text
RETURN (SELECT string_agg(concat_ws(' ', kind, reason, coalesce(to_char(arrival_at + waiting_time * interval '1 s', 'MM-DD HH24:MI:SSOF'),
                                                                (arrival + waiting_time)::text)), ', ')
        FROM orienteer_fleet(
            format('SELECT id, ST_Point(600 * id, 1000) AS geom, own.* FROM generate_series(0, 1) AS id LEFT JOIN (SELECT %s) AS own ON id = 1', columns),
            'SELECT 1 AS id, 0 AS start_id, 0 AS end_id, 1 AS speed, ' || shift, skipped => true)
        WHERE kind NOT IN ('start', 'end'));
CREATE FUNCTION pg_temp.span(type text, opens text, closes text) RETURNS text
RETURN format('%2$L::%1$s AS tw_open, %3$L::%1$s AS tw_close', type, opens, closes);
SET client_min_messages = warning;

-- Daily hours hold by the clock on the wall, on the days before, of and after a change of daylight saving.
SELECT pg_temp.served(pg_temp.span('time', '09:00', '10:00'), pg_temp.span('timestamp', day::date || ' 00:00', day::date || ' 23:00'))
FROM unnest('{2027-03-27, 2027-03-28, 2027-03-29, 2027-10-31}'::date[]) AS day;
-- Hours past midnight, seen from the evening, from the small hours, and from a day shift
SELECT pg_temp.served(pg_temp.span('time', '22:00', '02:00'), pg_temp.span(type, day || opens, day || closes))
FROM (VALUES ('timestamp', '2027-05-03 '), ('time', '')) AS clock(type, day),
     (VALUES ('20:00', '23:30'), ('01:00', '06:00'), ('08:00', '17:00')) AS shift(opens, closes) ORDER BY type, opens;
-- A night shift meets the next day's hours, and takes its break then.
SELECT pg_temp.served(pg_temp.span('time', '03:00', '03:30') || ', 3600 AS service',
                      shift || $$, time '03:00' AS break_open, time '04:05' AS break_close, interval '20 min' AS break_length$$)
FROM unnest(ARRAY[pg_temp.span('time', '22:00', '06:00'), $$timestamp '2027-05-03 22:00' AS tw_open, time '06:00' AS tw_close$$]) AS shift;
-- A shift with no end meets tomorrow's hours, with or without dates.
SELECT pg_temp.served(pg_temp.span('time', '06:00', '07:00'), opens || $$ AS tw_open, interval '8 h' AS budget$$)
FROM unnest(ARRAY[$$time '08:00'$$, $$timestamptz '2027-05-03 08:00'$$]) AS opens;
SELECT pg_temp.served(pg_temp.span('time', '05:00', '05:30'), format($$time '23:00' AS tw_open, %L::interval AS budget$$, budget))
FROM unnest('{30 min, 10 h, NULL}'::text[]) AS budget;
-- Its days are cut off at the limit on windows, where a stated shift would be refused.
CREATE TYPE pg_temp.timerange AS RANGE (subtype = time);
SELECT pg_temp.served($$(SELECT range_agg(pg_temp.timerange(make_time(h, 0, 0), make_time(h, 30, 0))) FROM generate_series(1, 9) AS h) AS windows$$,
                      $$time '23:00' AS tw_open$$);
-- A shift with only a dated end takes its day from the stops' dates.
SELECT pg_temp.served(pg_temp.span('timestamp', '2027-05-03 09:00', '2027-05-03 10:00'), $$date '2027-05-07' AS tw_close$$);
-- Hours with one side
SELECT pg_temp.served(hours, pg_temp.span('timestamp', '2027-05-03 11:00', '2027-05-04 12:00'))
FROM unnest(ARRAY[$$time '15:00' AS tw_open$$, $$time '10:00' AS tw_close$$, $$date '2027-05-03' AS tw_close$$,
                  $$date '2027-05-04' AS tw_open$$, $$timestamptz 'infinity' AS tw_close$$, $$timestamptz 'infinity' AS tw_open$$]) AS hours;

-- The vehicle is there at 600. A range holds only what it holds.
SELECT hours, pg_temp.served(hours || ' AS windows', '0 AS tw_open')
FROM unnest(ARRAY[$$numrange(0, 600, '[]')$$, 'numrange(0, 600)', $$int4range(0, 600, '[]')$$, 'int8range(0, 600)', 'numrange(900, NULL)',
                  $$'empty'::numrange$$, $$'{}'::nummultirange$$, $$'{[0, 5], [700, 800]}'::nummultirange$$, $$'(,)'::numrange$$]) AS hours;
SELECT pg_temp.served(format($$tsrange('2027-05-03 07:00', '2027-05-03 08:10', %L) AS windows$$, bounds), $$timestamp '2027-05-03 08:00' AS tw_open$$)
FROM unnest('{"[]", "[)"}'::text[]) AS bounds;

-- A depot's daily hours narrow each day's shift.
SELECT vehicle_id, kind, arrival_at
FROM orienteer_fleet(
    $$SELECT id, ST_Point(600 * sign(id), 1000) AS geom, interval '50 min' AS service,
             CASE id WHEN 0 THEN time '09:00' END AS tw_open, CASE id WHEN 0 THEN time '10:30' END AS tw_close
      FROM generate_series(0, 4) AS id$$,
    $$SELECT id, 0 AS start_id, 0 AS end_id, 1 AS speed, date '2027-03-26' + id + time '07:00' AS tw_open, time '18:00' AS tw_close
      FROM generate_series(1, 2) AS id$$)
WHERE kind <> 'visit';

-- A vehicle may leave a depot that has closed, and may be back before it opens.
SELECT kind, departure
FROM orienteer_fleet('SELECT * FROM (VALUES (1, ST_Point(0, 0), 0, 5), (2, ST_Point(1, 0), NULL, NULL), (3, ST_Point(2, 0), 90, 99)) AS s(id, geom, tw_open, tw_close)',
                     'SELECT 1 AS id, 1 AS start_id, 3 AS end_id, 20 AS tw_open, 30 AS tw_close');

-- Late instants are exact up to the limit, and beyond it where no vehicle would wait for them.
SELECT pg_temp.served(hours, shift)
FROM (VALUES ('1e13 AS tw_open', '1200 AS budget'), ('1e13 AS tw_open', '1199.99 AS budget'), ('1e30 AS tw_close', '1199 AS budget'),
             ('1e18 AS tw_open', '5000 AS tw_close'), ('1.8e15 + 900 AS tw_open', '1.8e15 AS tw_open')) AS input(hours, shift);

-- What cannot be meant
SELECT refusal(format('SELECT pg_temp.served(%L, %L)', columns, shift))
FROM (VALUES ('5 AS tw_open', 'now() AS tw_close'),
             ($$tstzrange(now(), NULL) AS windows$$, $$time '08:00' AS tw_open$$),
             (pg_temp.span('time', '09:00', '10:00'), $$timestamp '2027-05-03 18:00' AS tw_close$$),
             ('1 AS prize', $$date '2027-05-03' AS tw_close$$),
             ('1e18 AS tw_open', '5 AS budget'),
             ('1 AS prize', '-1e18 AS tw_open'),
             ('1 AS prize', '5 AS budget, 0 AS break_open, 1e18 AS break_close, 1 AS break_length'),
             ('9 AS tw_open, 5 AS tw_close', '0 AS tw_open'),
             ('1 AS prize', pg_temp.span('timestamp', '2027-05-03 22:00', '2027-05-03 06:00')),
             ('1 AS prize', '9 AS break_open, 5 AS break_close, 1 AS break_length'),
             ($$'NaN'::float8 AS tw_open$$, '0 AS tw_open'),
             ('1 AS prize', $$timestamp 'infinity' AS tw_open$$),
             ('5 AS tw_open, numrange(1, 9) AS windows', '0 AS tw_open'),
             ($$'09:00' AS tw_open$$, '0 AS tw_open'),
             ('(SELECT range_agg(numrange(2 * i, 2 * i + 1)) FROM generate_series(1, 1001) AS i) AS windows', '0 AS tw_open'),
             (pg_temp.span('time', '09:00', '10:00'), pg_temp.span('timestamp', '2027-01-01', '2030-01-01')),
             (pg_temp.span('time', '09:00', '10:00'), pg_temp.span('timestamp', '2027-01-01', '9999-01-01'))) AS input(columns, shift);
SELECT refusal($$SELECT orienteer_fleet('SELECT 1 AS id, ST_Point(0, 0) AS geom', 'SELECT 7 AS id, interval ''8 h'' AS budget')$$);
