# What users made with release 0.1.0 survives the new library, the update and a dump.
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
$node->safe_psql('postgres', "CREATE DATABASE $_ TEMPLATE base") for qw(old fresh hidden);
$node->safe_psql('postgres', 'CREATE DATABASE restored');

$node->safe_psql('old', <<'SQL');
CREATE EXTENSION orienteering VERSION '0.1.0';
CREATE TABLE stop AS SELECT id, ST_Point(id * 37 % 101, id * 53 % 83) AS geom FROM generate_series(1, 9) AS id;
CREATE VIEW input AS SELECT array_agg(geom ORDER BY id) AS points, ST_Point(0, 0) AS root FROM stop;
CREATE VIEW line AS SELECT orienteer(points, root, 150) FROM input;
CREATE VIEW plan AS SELECT plan.* FROM input, orienteer_plan(points::geography[], root::geography, 2e7) AS plan;
CREATE VIEW quota AS SELECT (orienteer_ktsp(points, root, 4)).* FROM input;
CREATE VIEW paths AS SELECT paths.* FROM input, orienteer_mktsp(points, points[1:2], points[3:4], 6) AS paths;
CREATE VIEW route AS SELECT * FROM orienteer_route('TABLE public.stop', 1, 150);
CREATE MATERIALIZED VIEW stored AS SELECT route.*, orienteer FROM route, line;
CREATE ROLE visitor;
REVOKE EXECUTE ON FUNCTION orienteer_route FROM PUBLIC;
SQL
my $views = 'TABLE line; TABLE plan; TABLE quota; TABLE paths; TABLE route; TABLE stored;';
my $answers = $node->safe_psql('old', $views);
is($node->safe_psql('old', 'SELECT count(*), max(status) FROM route'), '9|optimal', 'the new library works under the old catalogue');
like($node->safe_psql('old', <<'SQL'), qr/Function Scan on orienteer_route/, 'and plans a call whose text is volatile');
EXPLAIN SELECT * FROM generate_series(1, 2) AS g,
                      orienteer_route('SELECT 1 AS id, ST_Point(0, 0) AS geom -- ' || timeofday(), g, 10);
SQL

my $dump = PostgreSQL::Test::Utils::tempdir() . '/dump';
$node->command_ok(['pg_dump', '--format=custom', "--file=$dump", 'old'], 'pg_dump of 0.1.0');
$node->command_ok(['pg_restore', '--exit-on-error', '--dbname=restored', $dump], 'pg_restore');
is($node->safe_psql('restored', $views), $answers, 'the restored views give the same answers');

$node->safe_psql('old', 'ALTER EXTENSION orienteering UPDATE');
is($node->safe_psql('old', $views), $answers, 'the update keeps views and materialized views');
is($node->safe_psql('old', "REFRESH MATERIALIZED VIEW stored; $views"), $answers, 'which can be refreshed');
is($node->safe_psql('old', q{SELECT has_function_privilege('visitor', 'orienteer_route'::regproc, 'EXECUTE')}), 'f',
    'and keeps privileges');

my $catalogue = <<'SQL';
SELECT extversion, pg_describe_object(classid, objid, 0), pg_get_functiondef(objid), obj_description(objid, 'pg_proc')
FROM pg_extension JOIN pg_depend ON refobjid = pg_extension.oid AND deptype = 'e'
WHERE extname = 'orienteering' ORDER BY 2
SQL
my $fresh = $node->safe_psql('fresh', "CREATE EXTENSION orienteering; $catalogue");
like($fresh, qr/^0\.3\.0\|function orienteer_fleet/m, 'a fresh install has the new functions');
is($node->safe_psql($_, $catalogue), $fresh, "the $_ database ends equal to it") for qw(old restored);

for my $impostor ('TABLE public.geography (id integer)', 'DOMAIN public.geometry AS integer') {
    my (undef, undef, $refusal) = $node->psql('hidden', "BEGIN; CREATE $impostor; CREATE EXTENSION orienteering;");
    like($refusal, qr/hides the PostGIS type/, "the install refuses to bind to $impostor");
}
my (undef, undef, $refusal) = $node->psql('hidden', <<'SQL');
CREATE DOMAIN public.geography AS integer;
CREATE EXTENSION orienteering VERSION '0.1.0';
SELECT orienteer(ARRAY[1::public.geography], 1::public.geography, 1);
SQL
like($refusal, qr/declared with public.geography, which is not a PostGIS type/, 'and a function that 0.1.0 bound so refuses to run');

done_testing();
