# Runs the examples of the manual, and compares what they print with what it shows.
#
# A block of sql runs on the main server, or on the servers that its first line names, as in
# "-- On north and south". A block of text after it is its output. A block with a file name after
# its language is that file. Each page has a database of its own, and so has each section of a page
# which says that it "starts from an empty database". A command that runs osm2pgsql imports a made-up town.
use strict;
use warnings;

use Cwd;
use Extract;
use PostgreSQL::Test::Utils;
use Server;
use Test::More;

my %servers = map { $_ => start_server($_) } qw(main north south);
my @addresses = map { ('-v', "${_}_host=" . $servers{$_}->host, '-v', "${_}_port=" . $servers{$_}->port) } qw(north south);
my $root = getcwd;
chdir PostgreSQL::Test::Utils::tempdir();

sub tidy {
    return $_[0] =~ s/ +$//mgr =~ s/\s+\z//r;
}

sub run_block {
    my ($server, $database, $sql) = @_;
    my ($status, $output, $messages) = $servers{$server}->psql($database, $sql,
        extra_params => [@addresses, '-P', 'format=aligned', '-P', 'tuples_only=off', '-P', 'footer=off']);
    die "$sql\n$messages" if $status != 0;
    return $output;
}

sub new_database {
    my ($name, $text) = @_;
    $servers{main}->safe_psql('postgres', qq{CREATE DATABASE "$name"});
    $servers{main}->safe_psql($name, 'CREATE EXTENSION orienteering CASCADE')
        unless $text =~ /^```sql\nCREATE EXTENSION orienteering/m;
    return $name;
}

sub run_text {
    my ($database, $text) = @_;
    my ($heading, $settings, @outputs) = ($database, '');
    while ($text =~ /^#+ ([^\n]*)|^```(\w*) ?([^\n]*)\n(.*?)^```/msg) {
        my ($title, $language, $file, $body) = ($1, $2, $3, $4);
        if (defined $title) {
            $heading = "$database: $title";
        } elsif ($file) {
            append_to_file($file, $body);
        } elsif ($language eq 'sh' && $body =~ /^osm2pgsql /m) {
            Extract::town()->import_into($servers{main}, $database);
        } elsif ($language eq 'sql' && $body =~ /\A-- On (.*)/) {
            run_block($_, 'postgres', $body) for split / and /, $1;
        } elsif ($language eq 'sql') {
            push @outputs, run_block('main', $database, $settings . $body);
            $settings .= join '', $body =~ /^SET .*\n/mg;
        } elsif ($language eq 'text' && @outputs) {
            is(tidy($outputs[-1]), tidy($body), $heading);
        }
    }
    return;
}

for my $path (glob("$root/*.md $root/docs/*.md")) {
    my ($page) = $path =~ m{([^/]*)\.md$};
    my $text = slurp_file($path);
    $text =~ s/^### With Citus\n.*?(?=^## |\z)//ms;    # citus.pl runs it
    my @parts = $text =~ /starts from an empty database/ ? split(/^(?=## )/m, $text) : ($text);
    for my $part (grep { $parts[$_] =~ /^```sql/m } 0 .. $#parts) {
        my $database = new_database(@parts > 1 ? "${page}_$part" : $page, $parts[$part]);
        run_text($database, $parts[$part]);
    }
}

sub recipes_hold {
    is($servers{main}->safe_psql('recipes', $_[0]), 't', $_[1]);
}

recipes_hold(<<'SQL', 'the shards give the routes that one server would');
SELECT array_agg(gathered ORDER BY depot_id, seq)::text = (
    SELECT array_agg((region, depot.id, seq, visit.id, agg_cost, agg_prize) ORDER BY depot.id, seq)
    FROM stop AS depot,
         orienteer_route('SELECT * FROM stop WHERE depot_id = ' || depot.id, depot.id, 4000, end_id => depot.id) AS visit
    WHERE depot.id = depot_id)::text
FROM route AS gathered;
SQL

recipes_hold(<<'SQL', 'an inner query sees what its transaction has done to a foreign table');
BEGIN;
DELETE FROM stop WHERE id <> depot_id;
SELECT count(*) = 2 * 20
FROM generate_series(1, 20) AS i, depot, orienteer_route(format('SELECT * FROM stop WHERE depot_id = %s', depot.id), depot.id, 9000 + i);
ROLLBACK;
SQL

recipes_hold(q{SET search_path = ''; REFRESH MATERIALIZED VIEW public.walk; SELECT count(*) > 1 FROM public.walk},
    'the materialized view can be refreshed without a search_path');

sub streets_hold {
    is($servers{main}->safe_psql('streets', "SET TimeZone = 'Europe/Lisbon'; $_[0]"), 't', $_[1]);
}

streets_hold(<<'SQL', 'the tourist visits only sights that are open on Tuesday');
SELECT count(*) >= 4 AND bool_and(CASE opening_hours
    WHEN '24/7' THEN true
    WHEN 'Tu-Su 10:00-18:00' THEN starts::time >= '10:00'
    WHEN 'Mo-Fr 09:00-12:30,14:00-19:00; PH off' THEN ends::time <= '12:30' OR starts::time >= '14:00'
    ELSE false END)
FROM tour WHERE kind = 'visit'
SQL

streets_hold(<<'SQL', 'the van supplies the shops that are open, at the speed of town traffic');
SELECT count(*) FILTER (WHERE kind = 'visit') = 8 AND 3.6 * sum(ST_Length(leg::geography)) / sum(travel_time) BETWEEN 15 AND 35 FROM delivery
SQL

streets_hold(<<'SQL', 'the GPX file has every visit and every vertex');
SELECT cardinality(xpath('//*[local-name() = "wpt"]', gpx)) = (SELECT count(*) FROM tour WHERE kind = 'visit')
   AND cardinality(xpath('//*[local-name() = "trkpt"]', gpx)) = (SELECT sum(ST_NPoints(leg)) FROM tour)
FROM tour_gpx
SQL

# Each table holds two streets in a row, as its importer would write them. Each takes a minute.
$servers{main}->safe_psql('streets', <<'SQL');
CREATE TABLE line AS SELECT n, ST_MakeLine(start, ST_Project(start::geography, 75, 0)::geometry) AS line
FROM (VALUES (1, ST_Point(0, 50, 4326)), (2, ST_Project(ST_Point(0, 50, 4326)::geography, 75, 0)::geometry)) AS street(n, start);
CREATE TABLE ways AS SELECT n AS gid, n AS source, n + 1 AS target, 60 AS cost_s, -60 AS reverse_cost_s, line AS the_geom FROM line;
CREATE TABLE osm_2po_4pgr AS SELECT n AS id, n AS source, n + 1 AS target, 1 / 60.0 AS cost, 1e6 AS reverse_cost, line AS geom_way FROM line;
CREATE TABLE edges AS SELECT n AS u, n + 1 AS v, 60 AS travel_time, line AS geometry FROM line;
CREATE TABLE segment AS SELECT 'road' AS subtype, 'footway' AS class, line AS geometry FROM line;
CREATE TABLE road AS SELECT n AS gid, ST_Multi(line) AS geom FROM line;
SQL
my %edges_of = slurp_file("$root/docs/streets.md") =~ /^\| ([^|]+) \| `(SELECT [^`]+)`/mg;
for my $importer ('osm2pgrouting', 'osm2po', 'OSMnx', 'Overture', 'A shapefile') {
    my $cost = $importer eq 'A shapefile' ? 150 : 120;
    streets_hold(<<"SQL", "the edges of $importer");
SELECT round(cost) = $cost
FROM orienteer_network(\$\$$edges_of{$importer}\$\$, '{}', ST_Point(0, 50, 4326), 1000, finish => ST_Point(0, 50.002, 4326))
SQL
}

my $demo = join '', map { slurp_file($_) } glob("$root/demo-*.sql");
$demo =~ s/:km\b/7000/g;
my @shown = slurp_file("$root/README.md") =~ /^```pgsql\n(.*?)^```/msg;
is(scalar(grep { index($demo, $_) >= 0 } @shown), 2, "the README's pictures stand under the queries that the demo runs");

chdir $root;
done_testing();
