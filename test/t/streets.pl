# Holds the cost of every leg on streets against pgRouting's, with the stops between the vertices,
# and then under turn restrictions.
use strict;
use warnings;

use PostgreSQL::Test::Utils;
use Server;
use Test::More;

my $server = start_server('streets');
$server->safe_psql('postgres', 'CREATE EXTENSION orienteering CASCADE; CREATE EXTENSION pgrouting');
my $helpers = join '', map { slurp_file("test/support/$_.sql") =~ s/^\\set ECHO.*//mgr } qw(checks streets);

# Few stops get a search each, and more a contraction hierarchy.
for my $count (12, 250) {
    is($server->safe_psql('postgres', $helpers . <<"SQL"), "t|t\nt|t", "$count stops");
CREATE TEMP TABLE street AS
SELECT row_number() OVER (ORDER BY id) AS id, source + 101 AS source, target + 101 AS target, cost, coalesce(reverse_cost, -1) AS reverse_cost, geom
FROM pg_temp.town(16, 5) WHERE source <> target;
CREATE TEMP TABLE stop AS
SELECT row_number() OVER (ORDER BY md5(id::text)) AS id, id AS edge_id, fraction, ST_LineInterpolatePoint(geom, fraction) AS geom
FROM street, LATERAL (VALUES (0.1 + 0.8 * noise(1, id::integer, 1))) AS along(fraction)
WHERE source IN (SELECT node FROM pgr_strongComponents('TABLE street') WHERE component = 1)
  AND target IN (SELECT node FROM pgr_strongComponents('TABLE street') WHERE component = 1)
ORDER BY md5(id::text) LIMIT $count;
CREATE TEMP TABLE truth AS
SELECT -start_vid AS previous, -end_vid AS id, agg_cost
FROM pgr_withPointsCostMatrix('TABLE street', 'SELECT id AS pid, edge_id, fraction FROM stop', ARRAY(SELECT -id FROM stop));

SELECT count(*) > 5, bool_and(coalesce(abs(travel_time - agg_cost) < 1e-6, false))
FROM (SELECT *, lag(id) OVER (PARTITION BY vehicle_id ORDER BY seq) AS previous
      FROM orienteer_fleet('SELECT id, geom FROM stop', 'SELECT id, 1 AS start_id, 2 AS end_id, 600 AS budget FROM generate_series(1, 2) AS id',
                           edges_sql => 'TABLE street', method => 'search')) AS leg
     LEFT JOIN truth USING (previous, id)
WHERE seq > 1;

SELECT cardinality(stops) > 5, abs(cost - (SELECT sum(agg_cost) FROM unnest(1 || stops, stops || 1) AS leg(previous, id) JOIN truth USING (previous, id))) < 1e-6
FROM (SELECT array_agg(geom ORDER BY id) AS points FROM stop) AS input,
     orienteer_network('TABLE street', points, points[1], 900, finish => points[1]);
SQL
}

# The restrictions are given as the manual shows. pgr_trsp never turns round, so each edge also bans itself.
# It keeps one label for each arc, so longer sequences are left to test/network/.
my ($recipe) = slurp_file('docs/reference-streets.md') =~ /^(CREATE VIEW legal_road .*?;)$/ms;
is($server->safe_psql('postgres', $helpers . <<"SQL"), 't|t|t', 'turn restrictions');
CREATE TEMP TABLE road AS
SELECT row_number() OVER (ORDER BY id) AS id, source + 101 AS source, target + 101 AS target, cost, coalesce(reverse_cost, -1) AS reverse_cost, geom
FROM pg_temp.town(9, 2) WHERE source <> target;
CREATE TEMP TABLE restriction AS
SELECT row_number() OVER () AS id, 1e6::float8 AS cost, ARRAY[a.id, b.id] AS path
FROM road AS a JOIN road AS b ON a.id <> b.id AND ARRAY[a.source, a.target] && ARRAY[b.source, b.target]
WHERE noise(3, a.id::integer, b.id::integer) < 0.12;
SET client_min_messages = warning;
$recipe

-- Each trip leads from the middle of one edge to the middle of another.
CREATE TEMP TABLE trip AS
SELECT a.id AS first, b.id AS last, ours.cost,
       (SELECT max(agg_cost) FROM pgr_trsp_withPoints(
            'TABLE road', 'TABLE restriction', format('SELECT * FROM (VALUES (1, %s, 0.5::float8), (2, %s, 0.5)) AS point(pid, edge_id, fraction)', a.id, b.id),
            -1, -2, driving_side => 'b')) AS theirs,
       (SELECT cost FROM orienteer_network('TABLE road', '{}', root, 'Infinity', finish => goal, snap_within => 1)) AS unruled
FROM road AS a JOIN road AS b ON a.id <> b.id AND noise(4, a.id::integer, b.id::integer) < 0.01,
     ST_LineInterpolatePoint(a.geom, 0.5) AS root, ST_LineInterpolatePoint(b.geom, 0.5) AS goal,
     orienteer_network('SELECT id, source, target, cost, reverse_cost, geom, coalesce(banned_turns, ''[]'') || to_jsonb(id) AS banned_turns FROM legal_road',
                       '{}', root, 'Infinity', finish => goal) AS ours
WHERE ST_DWithin(ST_StartPoint(ours.path), root, 1e-6) AND ST_DWithin(ST_EndPoint(ours.path), goal, 1e-6);
SELECT count(*) > 100, count(*) FILTER (WHERE cost > unruled + 1e-6) > 30, bool_and(coalesce(abs(cost - theirs) < 1e-6, false)) FROM trip;
SQL

# Reading and preparing the edges is cut short at every stage, by the memory limit and by a cancel.
is($server->safe_psql('postgres', $helpers . <<'SQL'), "t|t\nt|t\nt", 'faults while the edges are read');
CREATE TEMP TABLE layer AS
SELECT min(id) AS id, ST_Collect(geom) AS geom, jsonb_build_array(min(id), jsonb_build_array(max(id), min(id))) AS banned_turns, 5 AS u_turn_cost
FROM pg_temp.town(25, 1) GROUP BY source;
CREATE FUNCTION pg_temp.attempt(memory integer) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    PERFORM set_config('orienteering.max_memory', memory::text, true);
    RETURN cost FROM orienteer_network('TABLE layer', '{}', ST_Point(0, 0, 25833), 'Infinity', finish => ST_Point(2000, 2000, 25833));
EXCEPTION WHEN OTHERS THEN
    RETURN SQLSTATE;
END
$$;
SELECT count(*) FILTER (WHERE outcome = '53400') > 10, array_agg(DISTINCT outcome) FILTER (WHERE outcome <> '53400') = ARRAY[pg_temp.attempt(100000)]
FROM (SELECT pg_temp.attempt(memory) FROM generate_series(64, 1500, 16) AS memory) AS trial(outcome);

CREATE FUNCTION pg_temp.cancelled(row_count integer) RETURNS boolean LANGUAGE plpgsql AS $$
BEGIN
    PERFORM orienteer_network(format('SELECT *, CASE WHEN row_number() OVER () = %s THEN pg_cancel_backend(pg_backend_pid()) END AS no_stopping FROM layer', row_count),
                              '{}', ST_Point(0, 0, 25833), 'Infinity');
    RETURN false;
EXCEPTION WHEN query_canceled THEN
    RETURN true;
END
$$;
SELECT bool_and(pg_temp.cancelled(row_count)), NOT pg_temp.cancelled(0) FROM generate_series(1, 600, 100) AS row_count;
SELECT coalesce(sum(total_bytes), 0) < 100000 FROM pg_backend_memory_contexts WHERE name LIKE 'orienteering%';
SQL

done_testing();
