-- Loads the cities of the time zone database, which are in the public domain, and plans a trip.

CREATE TABLE zone (line text);
\copy zone FROM '/usr/share/zoneinfo/zone.tab' (FORMAT csv, DELIMITER E'\x01', QUOTE E'\x02')

-- From a sign, degrees, and then minutes and perhaps seconds in two digits each.
CREATE FUNCTION angle(sign text, degrees text, rest text) RETURNS float8
RETURN (sign || '1')::integer
     * (degrees::float8 + left(rest, 2)::float8 / 60 + substr(rest || '00', 3, 2)::float8 / 3600);

CREATE TABLE cities AS
SELECT replace(part[7], '_', ' ') AS name,
       ST_Point(angle(part[4], part[5], part[6]), angle(part[1], part[2], part[3]))::geography AS geog
FROM zone, regexp_match(line, '^\w\w\t([+-])(\d\d)(\d+)([+-])(\d\d\d)(\d+)\t\S*/(\S+)') AS part
WHERE part IS NOT NULL;

\set km 7000
SELECT count(*) AS city_count FROM cities \gset
\echo
\echo How many of :city_count cities can a round trip of :km km from Paris visit?
\echo
\set ECHO queries
CREATE TABLE trip AS
SELECT plan.*, names
FROM (SELECT array_agg(geog) AS points, array_agg(name) AS names FROM cities) AS all_cities,
     (SELECT geog AS paris FROM cities WHERE name = 'Paris') AS home,
     orienteer_plan(points, paris, budget => :km * 1000, delta => 0, finish => paris) AS plan;
\set ECHO none
\echo

CREATE TABLE visits AS
SELECT seq, names[stop] AS name
FROM trip, unnest(stops) WITH ORDINALITY AS visit (stop, seq);

\pset footer off
SELECT seq, name AS stop,
       round(ST_Distance(geog, lag(geog, 1, ST_StartPoint(path::geometry)::geography)
                               OVER (ORDER BY seq)) / 1000) AS leg_km
FROM visits JOIN cities USING (name), trip
ORDER BY seq;

SELECT prize AS cities, round(length / 1000) AS km, upper_bound, status FROM trip;
