# The style for osm2pgsql, on an extract that has each of its rules.
use strict;
use warnings;

use Extract;
use Server;
use Test::More;

my $extract = Extract->new(0, 0);

# The tags of a way, and in which directions a car, a bicycle and a walker may use it.
my @access = map { [split /\s{2,}/] } split /\n/, <<'CASES';
highway=residential                                                     <> <> <>
highway=motorway                                                        > - -
highway=motorway_link|oneway=no                                         <> - -
highway=trunk|motorroad=yes                                             <> - -
highway=construction|access=yes                                         - - -
highway=footway|access=yes                                              - - <>
highway=footway|bicycle=yes|motor_vehicle=yes                           - <> <>
highway=cycleway                                                        - <> -
highway=cycleway|foot=designated|oneway=yes                             - > <>
highway=steps|conveying=backward                                        - - <
highway=pedestrian|motor_vehicle=destination                            <> - <>
highway=track                                                           - <> <>
highway=track|vehicle=yes                                               <> <> <>
highway=service|service=emergency_access                                - <> <>
highway=service|area=yes                                                - <> <>
highway=service|access=private                                          - - -
highway=service|access=no|vehicle=yes|bicycle=no                        <> - -
highway=service|motor_vehicle=no|motorcar=permissive                    <> <> <>
highway=service|vehicle=agricultural;forestry                           - - <>
highway=service|motor_vehicle=delivery; destination                     <> <> <>
highway=primary|bicycle=use_sidepath|foot=no                            <> - -
highway=primary|motor_vehicle:backward=no                               > <> <>
highway=primary|motor_vehicle:conditional=no @ (Mo 7:00-9:00; Su)       - <> <>
highway=primary|vehicle:conditional=no @ (weight>7.5)                   <> <> <>
highway=primary|access:conditional=no @ Su|motorcar=yes                 <> - -
highway=primary|vehicle=no|vehicle:conditional=yes @ Su                 - - <>
highway=primary|maxheight=1,9                                           - <> <>
highway=primary|maxheight=12'6"|maxweight=7500 kg|maxwidth=default      <> <> <>
highway=primary|maxweight=2.8 t                                         - <> <>
highway=primary|oneway=yes                                              > > <>
highway=primary|oneway=-1|oneway:bicycle=no                             < <> <>
highway=primary|oneway=yes|cycleway:left=opposite_lane                  > <> <>
highway=primary|oneway=yes|cycleway:left=lane|cycleway:left:oneway=-1   > <> <>
highway=primary|oneway:motor_vehicle=yes|oneway:foot=-1                 > <> <
highway=primary|oneway:conditional=-1 @ (16:00-18:00)                   < < <>
highway=primary|oneway=reversible                                       - - <>
highway=primary|junction=roundabout                                     > > <>
CASES
$extract->way($_ + 1, "0,-$_.5 1,-$_.5", $access[$_][0]) for 0 .. $#access;

# Most scenes are these ways. Way 4 is a dead end.
#
#     0,3 --7-- 2,3 --8-- 6,3
#      6         3         9
#     0,1 --1-- 2,1 --2-- 6,1
#                4
#               2,-2
my %block = (1 => '0,1 2,1', 2 => '2,1 6,1', 3 => '2,1 2,2 2,3', 4 => '2,1 2,-2',
    6 => '0,1 0,3', 7 => '0,3 2,3', 8 => '2,3 6,3', 9 => '6,1 6,3');

# Each trip is "mode start finish length", where the length of the quickest legal way is in the units of the places.
my $left_turn = '1@from 2,1@via 3@to';
my @scenes = (
    {name => 'no rules', trips => ['car 1,1 2,1.5 1.5']},
    {name => 'a banned turn', relations => {$left_turn => 'restriction=no_left_turn'},
     trips => ['car 1,1 2,1.5 6.5', 'bike 1,1 2,1.5 6.5', 'foot 1,1 2,1.5 1.5', 'car 2,1.5 1,1 1.5', 'car 1,1 3,1 2']},
    {name => 'an exception', relations => {$left_turn => 'restriction=no_left_turn|except=psv; bicycle'},
     trips => ['car 1,1 2,1.5 6.5', 'bike 1,1 2,1.5 1.5']},
    {name => 'a ban for bicycles', relations => {$left_turn => 'restriction:bicycle=no_left_turn|restriction:hgv=no_left_turn'},
     trips => ['car 1,1 2,1.5 1.5', 'bike 1,1 2,1.5 6.5']},
    {name => 'a type for cars', relations => {$left_turn => 'type=restriction:motorcar|restriction=no_left_turn'},
     trips => ['car 1,1 2,1.5 6.5', 'bike 1,1 2,1.5 1.5']},
    {name => 'a ban at some hours', relations => {$left_turn => 'restriction:conditional=no_left_turn @ (Mo-Fr 07:00-09:00)'},
     trips => ['car 1,1 2,1.5 6.5']},
    {name => 'no turn on red', relations => {$left_turn => 'restriction=no_left_turn_on_red'}, trips => ['car 1,1 2,1.5 1.5']},
    {name => 'no entry from two ways', relations => {"4\@from $left_turn" => 'restriction=no_entry'},
     trips => ['car 1,1 2,1.5 6.5', 'car 2,0 2,1.5 8.5', 'car 3,1 2,1.5 1.5']},
    {name => 'only straight on', relations => {'1@from 2,1@via 2@to' => 'restriction=only_straight_on'},
     trips => ['car 1,1 2,1.5 6.5', 'car 1,1 3,1 2', 'car 1,1 2,0 8', 'car 1,1 0,2 2']},
    {name => 'only onto a way that is closed', tags => {2 => 'motor_vehicle=no'},
     relations => {'1@from 2,1@via 2@to' => 'restriction=only_straight_on'}, trips => ['car 1,1 2,1.5 6.5']},
    {name => 'ways that meet twice', ways => {3 => '2,1 2,3 0,3 0,1', 6 => undef, 7 => undef},
     relations => {$left_turn => 'restriction=no_left_turn'}, trips => ['car 1,1 2,1.5 6.5', 'car 1,1 0,1.5 1.5', 'car 1,1 3,1 2']},
    {name => 'only onto a way that meets twice', ways => {1 => '2,1 0,1', 3 => '2,1 2,3 0,3 0,1', 6 => '0,1 -1,1', 7 => undef, 8 => undef},
     relations => {$left_turn => 'restriction=only_left_turn'}, trips => ['car 1,1 -0.5,1 1.5', 'car 1,1 2,1.5 1.5', 'car 1,1 2,0 8']},
    {name => 'a U-turn round a ban', ways => {2 => '2,1 2.2,1', 10 => '2.2,1 2.5,1', 5 => '2.5,1 6,1'},
     relations => {$left_turn => 'restriction=no_left_turn'}, trips => ['car 1,1 2,1.5 2.5', 'bike 1,1 2,1.5 2.5']},
    {name => 'no U-turn', ways => {2 => '2,1 2.2,1', 10 => '2.2,1 2.5,1', 5 => '2.5,1 6,1'}, tags => {5 => 'oneway=yes'},
     relations => {$left_turn => 'restriction=no_left_turn', '10@from 2.5,1@via 10@to' => 'restriction=no_u_turn'},
     trips => ['car 1,1 2,1.5 6.5', 'bike 1,1 2,1.5 6.5', 'car 1,1 3,1 2']},
    {name => 'no stop in a restricted junction', tags => {map { $_ => 'tunnel=yes' } 1 .. 3},
     relations => {$left_turn => 'restriction=no_left_turn'}, trips => ['car 2,1.2 2,0 0.99']},
    {name => 'a ban by way of a way', relations => {'1@from 3@via 8@to' => 'restriction=no_right_turn'},
     trips => ['car 1.5,1 3,3 6.5', 'car 1.5,1 1.8,3 2.7', 'car 2,0 3,3 4']},
    {name => 'a ban by way of two, out of order', ways => {3 => '2,1 2,2', 5 => '2,3 2,2'},
     relations => {'5@via 8@to 3@via 1@from' => 'restriction=no_right_turn'}, trips => ['car 1.5,1 3,3 6.5', 'car 2,0 3,3 4']},
    {name => 'only by way of a way', relations => {'1@from 3@via 8@to' => 'restriction=only_right_turn'},
     trips => ['car 1.5,1 3,3 3.5', 'car 1.5,1 1.8,3 5.3', 'car 1.5,1 2,0 8.5']},
    {name => 'no stop on a via way, or at its side', tags => {8 => 'tunnel=yes'},
     relations => {'1@from 3@via 8@to' => 'restriction=no_right_turn'}, trips => ['car 2,0 2,2.6 3.01']},
    {name => 'no stop on the only via way, or at its end', tags => {7 => 'tunnel=yes'},
     relations => {'1@from 3@via 8@to' => 'restriction=only_right_turn'}, trips => ['car 1.5,1 2,2.6 2.51']},
    {name => 'restrictions that lack members', relations => {'1@from' => 'restriction=no_left_turn', '1@from 98@via 99@to' => 'restriction=only_left_turn',
     '1@from 6,3@via 3@to' => 'restriction=no_left_turn'}, trips => ['car 1,1 2,1.5 1.5']},
    {name => 'a bollard', nodes => {'2,2' => 'barrier=bollard'},
     trips => ['car 2,1.5 2,2.5 7', 'car 1,1 2,1.9 1.9', 'car 1,3 2,2.1 1.9', 'bike 2,1.5 2,2.5 1', 'foot 2,1.5 2,2.5 1']},
    {name => 'a bollard between ways', ways => {3 => '2,1 2,2', 5 => '2,2 2,3'}, nodes => {'2,2' => 'barrier=bollard'}, trips => ['car 2,1.5 2,2.5 7']},
    {name => 'a bollard that sinks', nodes => {'2,2' => 'barrier=bollard|motor_vehicle=yes'}, trips => ['car 2,1.5 2,2.5 1']},
    {name => 'a bollard where the extract ends', ways => {4 => '2,1 2,-2 ?'}, nodes => {'2,-2' => 'barrier=bollard'}, trips => ['car 1,1 2,-1 3']},
    {name => 'a gate', nodes => {'2,2' => 'barrier=gate'}, trips => ['car 2,1.5 2,2.5 1']},
    {name => 'a private gate', nodes => {'2,2' => 'barrier=gate|access=private|foot=yes'},
     trips => ['car 2,1.5 2,2.5 7', 'bike 2,1.5 2,2.5 7', 'foot 2,1.5 2,2.5 1']},
    {name => 'a locked gate', nodes => {'2,2' => 'barrier=gate|locked=yes'}, trips => ['foot 2,1.5 2,2.5 7']},
    {name => 'a stile', nodes => {'2,2' => 'barrier=stile'}, trips => ['bike 2,1.5 2,2.5 7', 'foot 2,1.5 2,2.5 1']},
    {name => 'no through traffic', tags => {3 => 'vehicle=destination'},
     trips => ['bike 2,0.5 2.5,3 7', 'bike 2,0.5 2,2.5 2', 'bike 2,1.5 2.5,3 2', 'foot 2,0.5 2.5,3 3']},
    {name => 'a street behind a zone', ways => {4 => '2,1 2,0', 5 => '2,0 2,-2'}, tags => {4 => 'access=destination'}, trips => ['car 1,1 2,-1 3', 'car 2,-1 1,1 3']},
    {name => 'a tunnel', tags => {3 => 'tunnel=yes'}, trips => ['car 1,1 2,1.5 1', 'car 2,0 3,3 4']},
);

# Each scene lies 20 units east of the last, and has ids that are 100 higher.
for my $number (1 .. @scenes) {
    my $scene = $scenes[$number - 1];
    my $move = $scene->{move} = sub { $_[0] =~ s/(-?[\d.]+),/($1 + 20 * $number) . ','/ger };
    my %ways = (%block, %{ $scene->{ways} // {} });
    $extract->node($move->($_), $scene->{nodes}{$_}) for keys %{ $scene->{nodes} // {} };
    $extract->way(100 * $number + $_, $move->($ways{$_}), join '|', 'highway=residential', $scene->{tags}{$_} // ()) for grep { $ways{$_} } keys %ways;
    while (my ($members, $tags) = each %{ $scene->{relations} // {} }) {
        $extract->relation($move->($members) =~ s/(?:^| )\K(\d+)@/(100 * $number + $1) . '@'/ger, $tags =~ /^type/ ? $tags : "type=restriction|$tags");
    }
}

my @roads = ('residential', 'primary|maxspeed=50', 'primary|maxspeed=20 mph', 'secondary|maxspeed=DE:rural', 'motorway|maxspeed=none',
    'tertiary|maxspeed:forward=30|bridge=yes', 'unclassified|surface=gravel', 'secondary|maxspeed=60');
$extract->way(50 + $_, "10,-$_.5 11,-$_.5", "highway=$roads[$_]|name=Road") for 0 .. $#roads;

# Long roads with no side street, with one every 330 m, and with as many driveways.
for my $i (0 .. 2) {
    my $y = 60 + 2 * $i;
    $extract->way(60 + $i, join(' ', map { 3 * $_ . ",$y" } 0 .. 4), 'highway=tertiary|name=Long road');
    $extract->way(60 + 10 * $i + $_ + 2, join(' ', 3 * $_ . ",$y", 3 * $_ . ",$y.5"), $i == 1 ? 'highway=residential' : 'highway=service')
        for $i ? 1 .. 3 : ();
}

# A node and a way have the id 1.
$extract->node('0,-0.5', 'shop=bakery|name=Bread|opening_hours=Mo-Fr 07:00-12:00');
$extract->way(1, '0,-0.5 1,-0.5', "$access[0][0]|tourism=attraction");
$extract->way(90, '0,50 2,50 2,52 0,52 0,50', 'leisure=garden');
$extract->way(91, '4,50 6,50 6,52 4,52 4,50', 'amenity=library|building=yes');
$extract->relation('90@outer', 'type=multipolygon|historic=yes|name=Castle');

my $server = start_server('main');
$server->safe_psql('postgres', 'CREATE EXTENSION orienteering CASCADE');
$extract->import_into($server, 'postgres');

sub query {
    return $server->safe_psql('postgres', $_[0]);
}

my @directions = split /\n/, query(<<"SQL");
SELECT string_agg(coalesce(CASE WHEN reverse_cost > 0 THEN '<' ELSE '' END || CASE WHEN cost > 0 THEN '>' WHEN cost < 0 THEN '' END, '-'), ' ' ORDER BY mode)
FROM generate_series(1, @{[scalar @access]}) AS id CROSS JOIN generate_series(1, 3) AS mode
     LEFT JOIN (SELECT 1 AS mode, * FROM street_car UNION ALL SELECT 2, * FROM street_bike UNION ALL SELECT 3, * FROM street_foot) AS street USING (id, mode)
GROUP BY id ORDER BY id
SQL
is($directions[$_], $access[$_][1], $access[$_][0]) for 0 .. $#access;

is(query(q{SELECT round(3.6 * 111.32 / cost), round(3.6 * 111.32 / nullif(reverse_cost, -1)), no_stopping FROM street_car WHERE name = 'Road' ORDER BY id}),
    "20|20|f\n32|32|f\n23|23|f\n65|65|f\n110||t\n21|26|t\n20|20|f\n36|36|f", 'costs are seconds at realistic speeds');
is(query(q{SELECT round(kmh) FROM street_car WHERE name = 'Long road' ORDER BY id}), "47\n26\n47", 'a long road with few junctions is in the country');

is(query('SELECT sign(id), name, kind, opening_hours, ST_AsText(ST_Scale(geom, 1000, 1000), 3) FROM place ORDER BY id DESC'), <<'ROWS' =~ s/\n$//r, 'places');
1|Bread|bakery|Mo-Fr 07:00-12:00|POINT(0 -0.5)
-1||attraction||POINT(0.5 -0.5)
-1||library||POINT(5 51)
-1|Castle|historic||POINT(1 51)
ROWS
is(query('SELECT count(DISTINCT id) FROM place'), 4, 'each has an id of its own');
is(query(q{SELECT count(*) FROM pg_indexes JOIN geometry_columns ON f_table_name = tablename AND f_geometry_column = 'geom'
           WHERE indexdef LIKE '%gist (geom)%' AND srid = 4326}), 4, 'each table has SRID 4326 and a spatial index');

my @trips;
for my $number (1 .. @scenes) {
    my $scene = $scenes[$number - 1];
    for my $trip (@{ $scene->{trips} }) {
        my ($mode, $start, $finish, $length) = split ' ', $scene->{move}->($trip);
        ($start, $finish) = map { "ST_Scale(ST_Point($_, 4326), 0.001, 0.001)" } $start, $finish;
        push @trips, {name => "$scene->{name}: $trip", length => $length, query => <<"SQL"};
SELECT round(1000 * ST_Length(path)::numeric, 2)::float8
FROM orienteer_network('SELECT * FROM street_$mode WHERE id / 100 = $number', '{}', $start, 1e4, finish => $finish);
SQL
    }
}
my @lengths = split /\n/, query(join '', map { $_->{query} } @trips);
is($lengths[$_], $trips[$_]{length}, $trips[$_]{name}) for 0 .. $#trips;

done_testing();
