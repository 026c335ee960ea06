# What users made with an earlier release survives the new library, the update and a dump.
use strict;
use warnings;

use PostgreSQL::Test::Utils;
use Server;
use Test::More;

my $node = start_server('main');
my $postgis = 'CREATE SCHEMA gis; CREATE EXTENSION postgis SCHEMA gis;';
$node->append_conf('postgresql.conf', "search_path = 'public, gis'\nclient_min_messages = warning");
$node->reload;
$node->safe_psql('postgres', 'CREATE DATABASE base');
$node->safe_psql('base', $postgis);
$node->safe_psql('postgres', "CREATE DATABASE $_ TEMPLATE base") for qw(fresh hidden);
$node->safe_psql('postgres', 'CREATE ROLE visitor; CREATE ROLE planner');

my $catalogue = <<'SQL';
SELECT extversion, pg_describe_object(classid, objid, 0), pg_get_functiondef(objid), obj_description(objid, 'pg_proc')
FROM pg_extension JOIN pg_depend ON refobjid = pg_extension.oid AND deptype = 'e'
WHERE extname = 'orienteering' ORDER BY 2
SQL
my $fresh = $node->safe_psql('fresh', "CREATE EXTENSION orienteering; $catalogue");
like($fresh, qr/^0\.3\.0\|function orienteer_fleet/m, 'a fresh install has the new version');

my $tables = <<'SQL';
CREATE TABLE stop AS SELECT id, ST_Point(id * 37 % 101, id * 53 % 83) AS geom FROM generate_series(1, 9) AS id;
CREATE TABLE street AS
SELECT a.id, a.id AS source, b.id AS target, 10 AS cost, 12 AS reverse_cost, ST_MakeLine(a.geom, b.geom) AS geom
FROM stop AS a JOIN stop AS b ON b.id = a.id + 1;
CREATE VIEW input AS SELECT array_agg(geom ORDER BY id) AS points, ST_Point(0, 0) AS root FROM stop;
SQL

# Each release has the views of those before it too.
my @releases = ('0.1.0', '0.2.0');
my %new_views = (
    '0.1.0' => {
        line => 'SELECT orienteer(points, root, 150) FROM input',
        plan => 'SELECT plan.* FROM input, orienteer_plan(points::geography[], root::geography, 2e7) AS plan',
        quota => 'SELECT (orienteer_ktsp(points, root, 4)).* FROM input',
        paths => 'SELECT paths.* FROM input, orienteer_mktsp(points, points[1:2], points[3:4], 6) AS paths',
        route => q{SELECT * FROM orienteer_route('TABLE public.stop', 1, 150)}},
    '0.2.0' => {
        curve => 'SELECT curve.* FROM input, orienteer_curve(points, root, ARRAY[90, 150]) AS curve',
        walk => q{SELECT (orienteer_network('TABLE public.street', points, points[1], 45)).* FROM input},
        fleet => q{SELECT * FROM orienteer_fleet('TABLE public.stop', 'SELECT 1 AS id, 1 AS start_id, 45 AS budget',
                                                 edges_sql => 'TABLE public.street', skipped => true)}});
my $privileges = q{SELECT proname, proacl FROM pg_proc WHERE proname LIKE 'orienteer%' AND proacl IS NOT NULL};

my %views;
for my $release (@releases) {
    %views = (%views, %{ $new_views{$release} });
    my ($old, $restored) = ("old $release", "restored $release");
    $node->safe_psql('postgres', qq{CREATE DATABASE "$old" TEMPLATE base});
    $node->safe_psql('postgres', qq{CREATE DATABASE "$restored"});
    $node->safe_psql($old, "CREATE EXTENSION orienteering VERSION '$release'; $tables"
          . join('', map { "CREATE VIEW $_ AS $views{$_};" } sort keys %views) . <<'SQL');
CREATE MATERIALIZED VIEW stored AS SELECT route.*, orienteer FROM route, line;
REVOKE EXECUTE ON FUNCTION orienteer_route FROM PUBLIC;
GRANT EXECUTE ON FUNCTION orienteer_route TO planner;
SQL
    my $all_views = join('', map { "TABLE $_;" } 'stored', sort keys %views);
    my $answers = $node->safe_psql($old, $all_views);
    my $grants = $node->safe_psql($old, $privileges);
    is($node->safe_psql($old, 'SELECT count(*), max(status) FROM route'), '9|optimal',
        "the new library works under the catalogue of $release");
    is($node->safe_psql($old, 'SELECT prize, cost, (SELECT max(total_prize) FROM fleet) FROM walk'), '5|40|4', 'on streets too')
        if $views{walk};
    like($node->safe_psql($old, <<'SQL'), qr/Function Scan on orienteer_route/, 'and plans a call whose text is volatile');
EXPLAIN SELECT * FROM generate_series(1, 2) AS g,
                      orienteer_route('SELECT 1 AS id, ST_Point(0, 0) AS geom -- ' || timeofday(), g, 10);
SQL

    my $dump = PostgreSQL::Test::Utils::tempdir() . '/dump';
    $node->command_ok(['pg_dump', '--format=custom', "--file=$dump", $old], "pg_dump of $release");
    $node->command_ok(['pg_restore', '--exit-on-error', "--dbname=$restored", $dump], 'pg_restore');
    $node->safe_psql($old, 'ALTER EXTENSION orienteering UPDATE');

    for my $database ($old, $restored) {
        is($node->safe_psql($database, $all_views), $answers, "$database: the views give the same answers");
        is($node->safe_psql($database, "REFRESH MATERIALIZED VIEW stored; $all_views"), $answers, 'also after a refresh');
        is($node->safe_psql($database, q{SELECT has_function_privilege(name, 'orienteer_route'::regproc, 'EXECUTE')
                                         FROM unnest('{visitor,planner}'::name[]) AS name}), "f\nt", 'privileges are kept');
        is($node->safe_psql($database, $catalogue), $fresh, 'and the catalogue equals that of a fresh install');
    }
    is($node->safe_psql($old, $privileges), $grants, 'the update changes no grant');
}

for my $impostor ('TABLE public.geography (id integer)', 'DOMAIN public.geometry AS integer') {
    my (undef, undef, $refusal) = $node->psql('hidden', "BEGIN; CREATE $impostor; CREATE EXTENSION orienteering;");
    like($refusal, qr/hides the PostGIS type/, "the install refuses to bind to $impostor");
}
my (undef, undef, $late) = $node->psql('hidden', <<'SQL');
BEGIN;
CREATE EXTENSION orienteering VERSION '0.2.0';
CREATE TABLE public.geometry (id integer);
ALTER EXTENSION orienteering UPDATE;
SQL
like($late, qr/hides the PostGIS type/, 'so does the update, if the table came after the install');
my (undef, undef, $refusal) = $node->psql('hidden', <<'SQL');
CREATE DOMAIN public.geography AS integer;
CREATE EXTENSION orienteering VERSION '0.1.0';
SELECT orienteer(ARRAY[1::public.geography], 1::public.geography, 1);
SQL
like($refusal, qr/declared with public.geography, which is not a PostGIS type/, 'and a function that 0.1.0 bound so refuses to run');

done_testing();
