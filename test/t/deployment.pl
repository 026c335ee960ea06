# The extension gives the same answers however and wherever it is installed.
use strict;
use warnings;

use PostgreSQL::Test::Utils;
use Server;
use Test::More;

my $primary = start_server('primary', allows_streaming => 1);
$primary->safe_psql('postgres', <<'SQL');
CREATE SCHEMA "Geo Stuff";
CREATE SCHEMA routing;
CREATE EXTENSION postgis SCHEMA "Geo Stuff";
CREATE EXTENSION orienteering SCHEMA routing;
SET search_path = public, "Geo Stuff";
CREATE TABLE stop AS
SELECT id, ST_Point(id * 37 % 101 / 100.0, id * 53 % 103 / 100.0, 4267) AS geom FROM generate_series(1, 40) AS id;
CREATE VIEW input AS
SELECT array_agg(geom ORDER BY id) AS points, (array_agg(geom ORDER BY id))[1] AS root FROM stop;
CREATE MATERIALIZED VIEW trip AS
SELECT routing.orienteer(points::geography[], root::geography, 2e5) AS path FROM input;
CREATE MATERIALIZED VIEW visit AS
SELECT seq, id FROM routing.orienteer_route('TABLE public.stop', 1, 2);
CREATE ROLE visitor LOGIN;
GRANT USAGE ON SCHEMA routing, "Geo Stuff" TO visitor;
GRANT SELECT ON stop, input TO visitor;
SQL

# Every function, on an SRID that has to be looked up.
my $calls = <<'SQL';
SET client_min_messages = warning;
SELECT routing.orienteer(points, root, 2) FROM public.input;
SELECT plan FROM public.input,
    routing.orienteer_plan(points::"Geo Stuff".geography[], root::"Geo Stuff".geography, 2e5) AS plan;
SELECT routing.orienteer_ktsp(points, root, 5) FROM public.input;
SELECT routing.orienteer_mktsp(points[:10], points[11:12], points[13:14], 5) FROM public.input;
SELECT routing.orienteer_route('SELECT id, geom::"Geo Stuff".geography FROM public.stop', 1, 2e5);
SQL
my $answers = $primary->safe_psql('postgres', qq{SET search_path = routing, "Geo Stuff"; $calls});
like($answers, qr/,(optimal|within_delta)\)$/, 'PostGIS and the extension in schemas of their own');

is($primary->safe_psql('postgres', "SET search_path = ''; $calls"), $answers, 'an empty search_path');

is($primary->safe_psql('postgres', <<"SQL"), $answers, 'other objects with the names that PostGIS uses');
CREATE TEMP TABLE spatial_ref_sys (srid integer);
CREATE DOMAIN pg_temp.geography AS text;
$calls
SQL

is($primary->safe_psql('postgres', $calls, extra_params => ['-U', 'visitor']), $answers, 'an unprivileged user');

my (undef, $limit, $complaint) = $primary->psql('postgres', <<'SQL', extra_params => ['-U', 'visitor']);
SET orienteering.max_memory = '1TB';
SELECT FROM routing.orienteer_plan('{{1}}'::float8[], '{0}', 1);
SHOW orienteering.max_memory;
SQL
like($limit, qr/^\s*4GB$/, 'who cannot raise the memory limit before the library is loaded');
like($complaint, qr/permission denied to set parameter/, 'and is told so');

$primary->safe_psql('postgres', <<'SQL');
CREATE TABLE many WITH (parallel_workers = 2) AS SELECT generate_series(1, 2000) AS id;
CREATE FUNCTION hungry(seed integer) RETURNS float8 STABLE PARALLEL SAFE COST 100000 LANGUAGE plpgsql AS $$
BEGIN
    RETURN (routing.orienteer_plan(array_fill(1::float8, ARRAY[9000, 2]), '{0, 0}', 9, seed => seed)).prize;
END
$$;
CREATE ROLE web LOGIN IN ROLE visitor;
GRANT SELECT ON many TO web;
ALTER ROLE web SET orienteering.max_memory = '64kB';
SQL
for my $setting ('max_parallel_workers = 0', 'parallel_leader_participation = off') {
    (undef, $limit, $complaint) = $primary->psql('postgres',
        "SET $setting; SELECT sum(hungry(id)) FROM many; SHOW orienteering.max_memory",
        on_error_stop => 0, extra_params => ['-U', 'web']);
    like("$limit $complaint", qr/^64kB [^\n]*ERROR: .*orienteering.max_memory is 64 kB/,
        "a role's limit holds if the library is first loaded in a parallel query, with $setting");
}

$primary->safe_psql('postgres', 'REVOKE SELECT ON "Geo Stuff".spatial_ref_sys FROM PUBLIC');
is($primary->safe_psql('postgres', 'SELECT routing.orienteer(points, root, 2) FROM input', extra_params => ['-U', 'visitor']),
    (split /\n/, $answers)[0], 'geometry needs no right to spatial_ref_sys');
my (undef, undef, $denial) = $primary->psql('postgres', <<'SQL', extra_params => ['-U', 'visitor']);
SET search_path = "Geo Stuff", routing;
SELECT orienteer_network($$SELECT 1 AS id, 1 AS source, 2 AS target, 1 AS cost, 'SRID=4258;LINESTRING(9 50, 9.1 50)'::geometry AS geom$$,
                         ARRAY[ST_Point(9, 53, 4258)], ST_Point(9, 50, 4258), 9);
SQL
like($denial, qr/ERROR: +permission denied for table spatial_ref_sys/, 'but streets do, since degrees must not pass for a plane');

my @runs = split /\n/, $primary->safe_psql('postgres', <<'SQL');
PREPARE plan(float8, text) AS SELECT stops FROM input, routing.orienteer_plan(points, root, $1, method => $2);
SET plan_cache_mode = force_custom_plan;
EXECUTE plan(1, 'auto'); EXECUTE plan(2, NULL);
SET plan_cache_mode = force_generic_plan;
EXECUTE plan(1, 'auto'); EXECUTE plan(2, NULL); EXECUTE plan(1, 'auto');
SQL
isnt($runs[0], $runs[1], 'a prepared statement heeds its parameters');
is_deeply([@runs[2 .. 4]], [@runs[0, 1, 0]], 'under a generic plan too');

$primary->backup('base');
my $standby = PostgreSQL::Test::Cluster->new('standby');
$standby->init_from_backup($primary, 'base', has_streaming => 1);
$standby->start;
is($standby->safe_psql('postgres', "SELECT pg_is_in_recovery(); $calls"), "t\n$answers", 'a read-only standby');
my $lateral = q{SELECT count(*) FROM stop, routing.orienteer_route('TABLE stop LIMIT ' || stop.id, 1, 0)};
is($standby->safe_psql('postgres', $lateral), 40, 'which can also plan a route for each row');
$standby->stop;

my $dump = PostgreSQL::Test::Utils::tempdir() . '/dump';
my $views = 'TABLE trip; TABLE visit';
$primary->safe_psql('postgres', 'CREATE DATABASE restored');
$primary->command_ok(['pg_dump', '--format=custom', "--file=$dump", 'postgres'], 'pg_dump');
$primary->command_ok(['pg_restore', '--exit-on-error', '--dbname=restored', $dump], 'pg_restore');
is($primary->safe_psql('restored', $views), $primary->safe_psql('postgres', $views), 'materialized views are restored');

(my $moved = $calls) =~ s/routing\./public./g;
is($primary->safe_psql('restored', "ALTER EXTENSION orienteering SET SCHEMA public; $moved"),
    $answers, 'the extension can be moved');
is($primary->safe_psql('restored', <<'SQL'), 0, 'and dropped');
DROP EXTENSION orienteering CASCADE;
SELECT count(*) FROM pg_proc WHERE proname LIKE 'orienteer%';
SQL

done_testing();
