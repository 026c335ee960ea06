# Makes small OpenStreetMap extracts, and imports them with the installed style.
#
# A node is named by its place "x,y", in thousandths of a degree from the extract's origin. Tags are
# one string, as in "highway=primary|oneway=yes".
package Extract;

use strict;
use warnings;

use PostgreSQL::Test::Utils;

sub new {
    my ($class, $longitude, $latitude) = @_;
    return bless {origin => [$longitude, $latitude], node_ids => {}, n => {}, w => {}, r => {}}, $class;
}

# The file is in the format OPL, which has one line for each object.
sub opl_tags {
    my ($tags) = @_;
    return 'T' . join ',', map { join '=', map { s/([^\w:;.-])/sprintf '%%%x%%', ord $1/ger } split /=/, $_, 2 } split /\|/, $tags;
}

# Returns the id of the node at a place, which is made if it is new.
sub node {
    my ($self, $place, $tags) = @_;
    my $next = 1 + keys %{ $self->{node_ids} };
    my $id = $self->{node_ids}{$place} //= $next;
    my ($x, $y) = split /,/, $place;
    $self->{n}{$id} = sprintf '%s x%.7f y%.7f', opl_tags($tags // ''), $self->{origin}[0] + $x / 1000, $self->{origin}[1] + $y / 1000
        if defined $tags || !$self->{n}{$id};
    return $id;
}

# The place "?" is a node that the extract lacks.
sub way {
    my ($self, $id, $places, $tags) = @_;
    $self->{w}{$id} = opl_tags($tags) . ' N' . join ',', map { $_ eq '?' ? 'n999999' : 'n' . $self->node($_) } split ' ', $places;
}

# Each member is a way's id or a node's place, with a role, as in "7@from 2,1@via".
sub relation {
    my ($self, $members, $tags) = @_;
    my $id = 1 + keys %{ $self->{r} };
    $self->{r}{$id} = opl_tags($tags) . ' M' . join ',', map { /^(.*,.*)(@.*)/ ? 'n' . $self->node($1) . $2 : "w$_" } split ' ', $members;
}

sub import_into {
    my ($self, $server, $database) = @_;
    my $file = PostgreSQL::Test::Utils::tempdir() . '/town.opl';
    for my $type (qw(n w r)) {
        append_to_file($file, join '', map { "$type$_ $self->{$type}{$_}\n" } sort { $a <=> $b } keys %{ $self->{$type} });
    }
    system_or_bail('osm2pgsql', '-O', 'flex', '-S', "$ENV{SHAREDIR}/extension/orienteering.lua",
        '-H', $server->host, '-P', $server->port, '-d', $database, $file);
}

# A grid of streets with a hotel, sights and shops, where the manual's examples have Porto.
sub town {
    my $town = Extract->new(-8.62, 41.14);
    for my $i (0 .. 8) {
        my @steps = map { 2 * $_ } 0 .. 8;
        $town->way(10 + $i, join(' ', map { "$_," . 2 * $i } @steps), "highway=residential|name=Street $i");
        $town->way(20 + $i, join(' ', map { 2 * $i . ",$_" } @steps), "highway=tertiary|name=Avenue $i" . ($i % 3 == 1 ? '|oneway=yes' : ''));
    }
    my @kinds = qw(tourism=hotel tourism=museum shop=supermarket tourism=viewpoint shop=bakery amenity=pharmacy);
    my @hours = ('Tu-Su 10:00-18:00', 'Mo-Fr 09:00-12:30,14:00-19:00; PH off', 'Sa 10:00-14:00', '24/7', 'sunrise-sunset');
    for my $i (0 .. 29) {
        $town->node(sprintf('%.1f,%.1f', 1 + 2 * ($i * 3 % 8), 0.2 + 2 * int($i / 4)), "$kinds[$i % 6]|name=Place $i|opening_hours=$hours[$i % 5]");
    }
    return $town;
}

1;
