# A statement that repeats a call solves it once, and keeps few answers. A solve shows in the log.
use strict;
use warnings;

use PostgreSQL::Test::Utils;
use Server;
use Test::More;

my $node = start_server('main');

my $setup = <<'SQL';
CREATE TABLE big AS SELECT id, ST_Point(id % 1000, id / 20) AS geom FROM generate_series(1, 20000) AS id;
ALTER TABLE big SET (parallel_workers = 2);
CREATE INDEX ON big USING gist (geom);
CREATE TABLE cloud AS
SELECT 1 AS id, array_agg(ST_Point(i * 7919 % 1009, i * i % 1013)) AS points, ST_Point(0, 0) AS root
FROM generate_series(1, 3000) AS i;
CREATE VIEW trip AS
SELECT id, (orienteer_plan(points, root, 8000, time_limit => '50 ms', method => 'search')).* FROM cloud;
ANALYZE;
SQL

my $parallel = 'SET parallel_setup_cost = 0; SET parallel_tuple_cost = 0;';
my $timed = q{time_limit => '100 ms', method => 'search'};
my $constant = q{orienteer(ARRAY[ST_Point(3, 4), ST_Point(9, 1)], ST_Point(0, 0), 99, time_limit => '1 s')};

# The output, and the number of solves.
sub run {
    my ($database, $sql) = @_;
    my (undef, $output, $messages) =
        $node->psql($database, "SET client_min_messages = debug1; $sql", on_error_die => 1);
    return [$output, scalar(() = $messages =~ /orienteering: path by/g)];
}

for my $version ('0.1.0', '0.2.0', '0.3.0') {
    my $database = "version $version";
    $node->safe_psql('postgres', qq{CREATE DATABASE "$database"});
    $node->safe_psql($database, "CREATE EXTENSION orienteering VERSION '$version' CASCADE; $setup");
    my $holds = sub { is_deeply(run($database, $_[0]), [$_[1], $_[2]], "$version: $_[3]") };

    $holds->(<<"SQL", 't', 1, 'the columns of one result');
SELECT (plan).prize = cardinality((plan).stops) AND (plan).prize = ST_NPoints((plan).path) - 1
FROM (SELECT orienteer_plan(points, root, 8000, $timed) AS plan FROM cloud) AS input
SQL
    $holds->(q{SELECT prize = cardinality(stops) FROM trip WHERE path && 'BOX(0 0, 9 9)'::box2d AND NOT ST_IsEmpty(path)},
        't', 1, 'a view that a map filters');
    $holds->(<<"SQL", 't', 8, 'a result that is used before and after a sort');
SELECT bool_and(key = (plan).length)
FROM (SELECT (plan).length AS key, plan
      FROM (SELECT orienteer_plan(points, root, 100 * i, time_limit => '5 ms') AS plan
            FROM cloud, generate_series(1, 8) AS i) AS input ORDER BY 1 OFFSET 0) AS sorted
SQL
    $holds->(<<"SQL", 3, 1, 'the columns of a function that returns rows');
SELECT count(row) FROM (SELECT (orienteer_route('SELECT * FROM big WHERE id < 4', 1, 9)).*) AS row
SQL

    my $scan = 'SET enable_indexscan = off; SET enable_bitmapscan = off;';
    my $serial = "$scan SET max_parallel_workers_per_gather = 0;";
    $holds->("$serial SELECT count(*) FROM big WHERE geom && $constant", 9, 1, 'a constant call in WHERE');
    $holds->("$serial SELECT count(*) > 0 FROM big WHERE geom && orienteer((SELECT points[:99] FROM cloud), 'POINT(0 0)', 999)",
        't', 1, 'a call on a subquery in WHERE');
    my ($count, $solves) = @{ run($database, "$scan $parallel SELECT count(*) FROM big WHERE geom && $constant") };
    ok($count == 9 && $solves >= 1 && $solves <= 3, "$version: each process of a parallel query solves it at most once");
    $holds->("$scan $parallel SELECT count(*) FROM big WHERE geom && (SELECT $constant)", 9, 1, 'or all share a subquery');
    like(run($database, "EXPLAIN SELECT * FROM big WHERE geom && $constant")->[0], qr/Index Cond/,
        "$version: such a call can use an index");
    is(run($database, "EXPLAIN SELECT * FROM big WHERE $_")->[1], 0, "$version: planning does not solve $_")
        for "geom && $constant", "id < ST_Length($constant)", "ST_DWithin(geom, $constant, 1)";
    $holds->(qq{SELECT ST_NPoints(orienteer(ARRAY[ST_Point(2.4, 0), ST_Point(0, 9)], 'POINT(0 0)', 2, round_legs => $_->[0]))
                       + ST_Length(orienteer(ARRAY[ST_Point(2.4, 0), ST_Point(0, 9)], 'POINT(0 0)', 2, round_legs => $_->[0]))},
        $_->[1], 1, "round_legs of $_->[0] keeps its meaning") for ['true', 4.4], ['false', 2], ['NULL', 2];
}

my $database = 'version 0.3.0';
is_deeply(run($database, <<'SQL'), ['t', 3000], 'calls that differ in one argument are kept apart');
SELECT bool_and((plan).length = x * (x <= budget)::integer)
FROM (SELECT x, budget, orienteer_plan(array_fill(NULL::geometry, ARRAY[99]) || ST_Point(x, 0), ST_Point(0, 0), budget) AS plan
      FROM generate_series(1, 50) AS x, generate_series(1, 60) AS budget) AS input
SQL

$node->safe_psql($database, <<'SQL');
CREATE TABLE street AS
SELECT id, id AS source, id + 1 AS target, 10 AS cost, ST_MakeLine(ST_Point(id, 0), ST_Point(id + 1, 0)) AS geom
FROM generate_series(0, 8) AS id;
SQL
for my $order ('id', 'random()') {
    my $network = qq{orienteer_network('SELECT * FROM street ORDER BY $order', ARRAY[ST_Point(9, 0)], ST_Point(0, 0), 99)};
    is_deeply(run($database, "SELECT cost FROM (SELECT ($network).*) AS plan WHERE NOT ST_IsEmpty(path) AND prize > 0"),
        [90, 1], "the columns of a route on streets in the order of $order");
    is_deeply(run($database, "SELECT count(*) FROM generate_series(1, 200) AS id WHERE id <= ($network).cost"),
        [90, 1], 'and such a call in WHERE');
}

is_deeply(run($database, <<'SQL')->[0], '45', 'a query may make more calls than are kept');
SELECT (orienteer_network($$SELECT id, source, target, geom,
                                   ST_Length(orienteer(ARRAY[ST_Point(id + 1, 0)], ST_Point(0, 0), 99)) AS cost
                            FROM street$$, ARRAY[ST_Point(9, 0)], ST_Point(0, 0), 99)).cost
FROM generate_series(1, 3) GROUP BY 1
SQL

my $kept = q{SELECT count(*) FROM pg_backend_memory_contexts WHERE name = 'orienteering answer'};
is($node->safe_psql($database, <<"SQL"), "500|8\n0", 'few answers are kept, and none once their query has ended');
CREATE FUNCTION kept() RETURNS bigint LANGUAGE sql AS \$\$$kept\$\$;
BEGIN;
SELECT count(orienteer(ARRAY[ST_Point(x, 0)], ST_Point(0, 0), 999, time_limit => '1 ms')), max(kept())
FROM generate_series(1, 500) AS x;
$kept;
COMMIT;
SQL

is($node->safe_psql($database, <<"SQL"), 12 - 1, 'a parallel batch can be run again after an error');
CREATE TABLE job WITH (parallel_workers = 2, fillfactor = 10) AS
SELECT job, CASE job WHEN 5 THEN -1 ELSE 900 + job END AS budget, points[:25], root FROM cloud, generate_series(1, 12) AS job;
$parallel SET statement_timeout = '100 s';
DO \$\$
BEGIN
    CREATE TABLE done AS SELECT orienteer(points, root, budget) FROM job;
EXCEPTION WHEN invalid_parameter_value THEN
    CREATE TABLE done AS SELECT orienteer(points, root, budget) FROM job WHERE budget > 0;
END
\$\$;
SELECT count(orienteer) FROM done;
SQL

# Depot 3 has no stops, so a call for it would fail.
for my $call (q{orienteer_route(stops, 1, 99)}, q{orienteer_fleet(stops, 'SELECT 1 AS id, 1 AS start_id')}) {
    is_deeply(run($database, <<"SQL"), [2, 1], "a filter reaches $call inside a CTE");
WITH visit AS (
    SELECT depot, plan.*
    FROM generate_series(1, 3) AS depot, format('SELECT * FROM big WHERE id <= 2 * (%s %% 3)', depot) AS stops, $call AS plan)
SELECT count(*) FROM visit WHERE depot = 1
SQL
}

done_testing();
