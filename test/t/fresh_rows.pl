# A call always sees the rows that its caller sees, whatever has changed since the same call was made before.
use strict;
use warnings;

use Server;
use Test::More;

my $node = start_server('main');
$node->safe_psql('postgres', <<'SQL');
CREATE EXTENSION orienteering CASCADE;
CREATE EXTENSION dblink;
CREATE ROLE ann;
CREATE ROLE bob;
CREATE TABLE public.fact (tenant text, figure integer);
INSERT INTO fact VALUES ('ann', 10), ('bob', 20);
ALTER TABLE fact ENABLE ROW LEVEL SECURITY;
CREATE POLICY own ON fact USING (tenant = coalesce(nullif(current_setting('app.tenant', true), ''), current_user));
CREATE SCHEMA other;
CREATE TABLE other.fact AS SELECT 30 AS figure;
GRANT SELECT ON fact TO PUBLIC;
SQL

# Each call returns the figure, which only one of its queries reads.
my $figure = q{(SELECT min(figure) * coalesce(nullif(current_setting('app.factor', true), ''), '1')::integer FROM fact)};
my $two_stops = 'SELECT id, ST_Point(id, 0) AS geom FROM generate_series(1, 2) AS id';
my $far_stops = "SELECT id, ST_Point((id - 1) * $figure, 0) AS geom FROM generate_series(1, 2) AS id";
my $van = 'SELECT 1 AS id, 1 AS start_id';
my $costs = "SELECT 1 AS start_vid, 2 AS end_vid, $figure AS agg_cost";
my $edges = "SELECT 1 AS id, 1 AS source, 2 AS target, $figure AS cost, 'LINESTRING(1 0, 2 0)'::geometry AS geom";
my %calls = (
    'network' => "(orienteer_network(\$q\$$edges\$q\$, ARRAY[ST_Point(2, 0)], ST_Point(1, 0), 99)).cost",
    'cover' => "(orienteer_cover(\$q\$$edges\$q\$, ST_Point(1, 0), 99)).cost",
    'route stops' => "(SELECT max(cost) FROM orienteer_route(\$q\$$far_stops\$q\$, 1, 99))",
    'route costs' => "(SELECT max(cost) FROM orienteer_route('$two_stops', 1, 99, costs_sql => \$q\$$costs\$q\$))");
for my $function ('fleet', 'dispatch') {
    my $travel = "SELECT max(travel_time) FROM orienteer_$function";
    %calls = (%calls,
        "$function stops" => "($travel(\$q\$$far_stops\$q\$, '$van'))",
        "$function vehicles" => "round(($travel('$two_stops', \$q\$$van, 1.0 / $figure AS speed\$q\$)))",
        "$function costs" => "($travel('$two_stops', '$van', costs_sql => \$q\$$costs\$q\$))",
        "$function edges" => "($travel('$two_stops', '$van', edges_sql => \$q\$$edges\$q\$))",
        "$function plan" => "(SELECT max(vehicle_id) FROM orienteer_$function('$two_stops',
            'SELECT id, 1 AS start_id FROM generate_series(10, 70, 10) AS id',
            plan_sql => \$q\$SELECT $figure AS vehicle_id, 1 AS seq, 2 AS id, true AS locked\$q\$))");
}

my %wrappers = (
    'SQL' => 'STABLE LANGUAGE sql AS $f$ SELECT %s $f$',
    'STABLE PL/pgSQL' => 'STABLE LANGUAGE plpgsql AS $f$ BEGIN RETURN %s; END $f$',
    'VOLATILE PL/pgSQL' => 'VOLATILE LANGUAGE plpgsql AS $f$ BEGIN RETURN %s; END $f$');

# All of it is one statement. An older open transaction and a later commit leave the limits of the snapshot as they
# are when the writer commits.
my $changes = <<'SQL';
DO $$
DECLARE
    seen float8[];
BEGIN
    seen := seen || (SELECT answer());

    SET ROLE bob;
    seen := seen || (SELECT answer());
    SET app.tenant = 'ann';
    seen := seen || (SELECT answer());
    SET app.tenant = 'bob';
    seen := seen || (SELECT answer());
    SET app.tenant = '';
    SET ROLE ann;
    seen := seen || (SELECT answer());
    RESET ROLE;

    SET search_path = other, public;
    seen := seen || (SELECT answer());
    RESET search_path;

    SET app.factor = 4;
    seen := seen || (SELECT answer());
    SET app.factor = '';
    seen := seen || (SELECT answer());

    PERFORM dblink_exec('writer', 'COMMIT');
    seen := seen || (SELECT answer());

    BEGIN
        UPDATE fact SET figure = 50;
        seen := seen || (SELECT answer());
        RAISE 'undo';
    EXCEPTION WHEN raise_exception THEN
        seen := seen || (SELECT answer());
    END;
    PERFORM set_config('test.seen', seen::text, false);
END
$$;
SQL
my $connection = $node->connstr('postgres');
my $script = "SELECT dblink_connect(name, \$c\$$connection\$c\$) FROM unnest('{old,writer}'::text[]) AS name \\g /dev/null\n"
  . "SELECT * FROM dblink('old', 'BEGIN; SELECT txid_current()') AS row(id bigint) \\g /dev/null\n";
my @cases;
for my $call (sort keys %calls) {
    for my $wrapper (sort keys %wrappers) {
        push @cases, "$call, from $wrapper";
        $script .= 'CREATE OR REPLACE FUNCTION answer() RETURNS float8 ' . sprintf($wrappers{$wrapper}, $calls{$call}) . <<"SQL";
;
UPDATE fact SET figure = CASE tenant WHEN 'ann' THEN 10 ELSE 20 END;
SELECT dblink_exec('writer', 'BEGIN; UPDATE fact SET figure = 70'), txid_current() \\g /dev/null
$changes
SHOW test.seen;
SQL
    }
}
my @seen = split /\n/, $node->safe_psql('postgres', "SET client_min_messages = warning; $script");
is($seen[$_], '{10,20,10,20,10,30,40,10,70,50,70}', $cases[$_]) for 0 .. $#cases;

# One query evaluates the same expression for each tenant in turn.
$node->safe_psql('postgres', q{UPDATE fact SET figure = CASE tenant WHEN 'ann' THEN 10 ELSE 20 END});
is($node->safe_psql('postgres', <<"SQL"), "10\n20\n10", 'a setting that changes between the rows of one query');
SET ROLE ann;
SELECT CASE WHEN set_config('app.tenant', tenant, true) <> '' THEN $calls{network} END FROM unnest('{ann,bob,ann}'::text[]) AS tenant;
SQL

is($node->safe_psql('postgres', <<'SQL'), "28800\n25200", 'the same rows in another time zone');
SELECT (SELECT min(departure) FROM orienteer_fleet(
            'SELECT id, ST_Point(id, 0) AS geom FROM generate_series(1, 2) AS id' || repeat(set_config('TimeZone', zone, true), 0),
            $$SELECT 1 AS id, 1 AS start_id, 1 AS speed, timestamp '1970-01-01 08:00' AS tw_open$$))
FROM unnest('{UTC,Europe/Berlin}'::text[]) AS zone
SQL

done_testing();
