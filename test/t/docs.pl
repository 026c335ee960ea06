# Runs the examples of the manual, and compares what they print with what it shows.
#
# A block of sql runs on the main server, or on the servers that its first line names, as in
# "-- On north and south". A block of text after it is its output. A block with a file name after
# its language is that file. Each page has a database of its own, and so has each section of a page
# which says that it "starts from an empty database".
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

sub new_database {
    my ($name, $text) = @_;
    $servers{main}->safe_psql('postgres', qq{CREATE DATABASE "$name"});
    $servers{main}->safe_psql($name, 'CREATE EXTENSION orienteering CASCADE')
        unless $text =~ /^```sql\nCREATE EXTENSION orienteering/m;
    return $name;
}

# Returns what its blocks of sql printed.
sub run_text {
    my ($database, $text) = @_;
    my ($heading, $settings, @outputs) = ($database, '');
    while ($text =~ /^#+ ([^\n]*)|^```(\w*) ?([^\n]*)\n(.*?)^```/msg) {
        my ($title, $language, $file, $body) = ($1, $2, $3, $4);
        if (defined $title) {
            $heading = "$database: $title";
        } elsif ($file) {
            append_to_file($file, $body);
        } elsif ($language eq 'sql' && $body =~ /\A-- On (.*)/) {
            run_block($_, 'postgres', $body) for split / and /, $1;
        } elsif ($language eq 'sql') {
            push @outputs, run_block('main', $database, $settings . $body);
            $settings .= join '', $body =~ /^SET .*\n/mg;
        } elsif ($language eq 'text' && @outputs) {
            is(tidy($outputs[-1]), tidy($body), $heading);
        }
    }
    return \@outputs;
}

my %printed;
for my $path (glob("$root/*.md $root/docs/*.md")) {
    my ($page) = $path =~ m{([^/]*)\.md$};
    my $text = slurp_file($path);
    $text =~ s/^### With Citus\n.*?(?=^## |\z)//ms;    # citus.pl runs it
    my @parts = $text =~ /starts from an empty database/ ? split(/^(?=## )/m, $text) : ($text);
    for my $part (grep { $parts[$_] =~ /^```sql/m } 0 .. $#parts) {
        my $database = new_database(@parts > 1 ? "${page}_$part" : $page, $parts[$part]);
        $printed{$database} = run_text($database, $parts[$part]);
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

my ($line) = $printed{README}[0] =~ /\b(0102[0-9A-F]+)/;
is($servers{main}->safe_psql('README', <<"SQL"), 't', 'the first query of the README uses up its budget, and leaves sites out');
SELECT ST_Length(line::geography) BETWEEN 17000 AND 20000 AND ST_NPoints(line) BETWEEN 10 AND (SELECT count(*) / 2 FROM site)
FROM CAST('$line' AS geometry) AS line
SQL

chdir $root;
done_testing();
