# Runs the examples of the manual, and compares what they print with what it shows.
#
# A block of sql runs on the main server, or on the servers that its first line names, as in
# "-- On north and south". A block of text after it is its output. A block with a file name after
# its language is that file.
use strict;
use warnings;

use Cwd;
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

for my $page (qw(reference recipes)) {
    my $text = slurp_file("$root/docs/$page.md");
    $servers{main}->safe_psql('postgres', "CREATE DATABASE $page");
    $servers{main}->safe_psql($page, 'CREATE EXTENSION orienteering CASCADE');

    my ($heading, $output) = ('', '');
    while ($text =~ /^#+ ([^\n]*)|^```(\w*) ?([^\n]*)\n(.*?)^```/msg) {
        my ($title, $language, $file, $body) = ($1, $2, $3, $4);
        if (defined $title) {
            $heading = "$page: $title";
        } elsif ($file) {
            append_to_file($file, $body);
        } elsif ($language eq 'sql' && $body =~ /\A-- On (.*)/) {
            run_block($_, 'postgres', $body) for split / and /, $1;
        } elsif ($language eq 'sql') {
            $output = run_block('main', $page, $body);
        } elsif ($language eq 'text') {
            is(tidy($output), tidy($body), $heading);
        }
    }
}

sub recipes_hold {
    is($servers{main}->safe_psql('recipes', $_[0]), 't', $_[1]);
}

recipes_hold(<<'SQL', 'each leg of the shift costs what pgRouting says, and the line follows the streets');
SELECT bool_and(abs(leg.cost - 60 * minutes - street.agg_cost / 5) < 1e-6)
   AND abs(sum(street.agg_cost) - (SELECT ST_Length(geom::geography) FROM shift_line)) < 1e-6
FROM (SELECT cost, vid, lag(vid) OVER (ORDER BY seq) AS previous, CASE id WHEN 1 THEN 0 ELSE minutes END AS minutes
      FROM shift JOIN sight USING (id)) AS leg,
     pgr_dijkstraCost('TABLE street', previous, vid) AS street
WHERE previous IS NOT NULL;
SQL

recipes_hold(<<'SQL', 'the shards give the routes that one server would');
SELECT array_agg(gathered ORDER BY depot_id, seq)::text = (
    SELECT array_agg((region, depot.id, seq, visit.id, agg_cost, agg_prize) ORDER BY depot.id, seq)
    FROM stop AS depot,
         orienteer_route('SELECT * FROM stop WHERE depot_id = ' || depot.id, depot.id, 4000, end_id => depot.id) AS visit
    WHERE depot.id = depot_id)::text
FROM route AS gathered;
SQL

recipes_hold(q{SET search_path = ''; REFRESH MATERIALIZED VIEW public.walk; SELECT count(*) > 1 FROM public.walk},
    'the materialized view can be refreshed without a search_path');

my ($first_query) = slurp_file("$root/README.md") =~ /^```sql\nCREATE EXTENSION[^\n]*(.*?)^```/ms;
$servers{main}->safe_psql('recipes', 'CREATE TABLE site AS SELECT geom::geography AS geog FROM sight');
like($servers{main}->safe_psql('recipes', $first_query), qr/^0102000020E61000000B/, 'the query of the README visits all ten sights');

chdir $root;
done_testing();
