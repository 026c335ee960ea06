# Runs the manual's recipe for Citus on a coordinator and two workers, where Citus is installed.
use strict;
use warnings;

use PostgreSQL::Test::Utils;
use Server;
use Test::More;

my $coordinator = start_server('coordinator');
plan skip_all => 'Citus is not installed'
    unless $coordinator->safe_psql('postgres', q{SELECT count(*) FROM pg_available_extensions WHERE name = 'citus'});

my @workers = map { start_server("worker_$_") } 1, 2;
for my $node ($coordinator, @workers) {
    $node->append_conf('postgresql.conf', "shared_preload_libraries = citus\nlog_min_messages = debug1\nmax_connections = 50");
    $node->restart;
    $node->safe_psql('postgres', 'CREATE EXTENSION citus');
}
$coordinator->safe_psql('postgres', sprintf("SELECT citus_add_node('%s', %d)", $_->host, $_->port)) for @workers;

sub tidy {
    return $_[0] =~ s/ +$//mgr =~ s/\s+\z//r;
}

sub solves_on {
    return scalar(() = slurp_file($_[0]->logfile) =~ /orienteering: path by/g);
}

my ($recipe) = slurp_file('docs/recipes.md') =~ /^### With Citus\n(.*?)(?=^## |\z)/ms;
my $output;
while ($recipe =~ /^```(\w+)\n(.*?)^```/msg) {
    my ($language, $body) = ($1, $2);
    if ($language eq 'sql') {
        $output = $coordinator->safe_psql('postgres', $body,
            extra_params => ['-P', 'format=aligned', '-P', 'tuples_only=off', '-P', 'footer=off']);
    } else {
        is(tidy($output), tidy($body), 'a query prints what the recipe shows');
    }
}

is(solves_on($coordinator), 0, 'the coordinator solves nothing');
is(solves_on($workers[0]) + solves_on($workers[1]), 2 * 4, 'the workers solve one route and one fleet for each depot');
ok(solves_on($_) > 0, $_->name . ' takes a share') for @workers;

is($coordinator->safe_psql('postgres', <<'SQL'), 't', 'the plans are those that one machine finds');
CREATE TEMP TABLE alone AS SELECT depot_id, plan.* FROM generate_series(1, 4) AS depot_id, plan_day(depot_id) AS plan;
SELECT (SELECT array_agg(day::text ORDER BY day::text) FROM day) = (SELECT array_agg(alone::text ORDER BY alone::text) FROM alone);
SQL

done_testing();
