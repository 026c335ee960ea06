# What the TAP tests share.
package Server;

use strict;
use warnings;

use Exporter 'import';
use PostgreSQL::Test::Cluster;

our @EXPORT = qw(start_server);

sub start_server {
    my ($name, %options) = @_;
    my $node = PostgreSQL::Test::Cluster->new($name);
    $node->init(extra => ['--encoding=UTF8'], %options);
    $node->start;
    return $node;
}

1;
