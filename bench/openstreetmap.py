"""Routes on imported OpenStreetMap extracts, checked against the raw data's traffic rules."""

import argparse
import json
from pathlib import Path
from typing import Any

from lib.checker import require
from lib.database import Database
from lib.extracts import import_extract
from lib.report import print_table, progress
from lib.traffic_rules import Map, Place, broken_access, broken_restrictions

Route = list[list[Place]]

# Each day visits a sample of the places that lie near a street, from the first of them.
DAY = """
    SELECT ST_AsGeoJSON(leg, 15), ST_Length(leg::geography), travel_time
    FROM orienteer_fleet(
        'TABLE sample',
        'SELECT 1 AS id, min(id) AS start_id, min(id) AS end_id, 86400 AS budget FROM sample',
        edges_sql => %s)
    WHERE leg IS NOT NULL ORDER BY seq
"""

SAMPLE = """
    DROP TABLE IF EXISTS sample;
    CREATE TABLE sample AS SELECT id, geom FROM place
    WHERE EXISTS (SELECT FROM street_car AS street
                  WHERE ST_DWithin(street.geom, place.geom, 0.001) AND NOT no_stopping
                    AND highway IN ('primary', 'secondary', 'tertiary', 'residential'))
    ORDER BY md5(id || ' ' || %s) LIMIT %s
"""

TRIP = """
    SELECT ST_AsGeoJSON(path, 15)
    FROM orienteer_network(%s, '{}', ST_Point(%s, %s, 4326), 86400,
                           finish => ST_Point(%s, %s, 4326))
"""


def vertices(geojson: str) -> list[Place]:
    return [(x, y) for x, y in json.loads(geojson)["coordinates"]]


def middle(streets: Map, way: int) -> Place:
    nodes = streets.ways[way].nodes
    (x, y), (next_x, next_y) = (streets.places[nodes[len(nodes) // 2 - back]] for back in (1, 0))
    return (x + next_x) / 2, (y + next_y) / 2


def tempting_trips(streets: Map) -> list[tuple[float, ...]]:
    """From the first way of each restriction to each way that begins at its via."""
    trips: list[tuple[float, ...]] = []
    ways = [way for way in streets.ways.values() if len(way.nodes) > 1]
    for rule in streets.restrictions:
        via = set(rule.members["nvia"])
        exits = [way.id for way in ways if via & set(way.nodes) or way.id in rule.members["wto"]]
        for start in (way.id for way in ways if way.id in rule.members["wfrom"]):
            trips += [middle(streets, start) + middle(streets, to) for to in exits if to != start]
    return trips


def drive_trips(database: Database, edges: str, trips: list[tuple[float, ...]]) -> list[Route]:
    lines = (database.value(TRIP, (edges, *trip)) for trip in trips)
    return [[vertices(line)] for line in lines if line]


def mean_speed(legs: list[Any]) -> str:
    return f"{3.6 * sum(leg[1] for leg in legs) / sum(leg[2] for leg in legs):.1f} km/h"


def drive_days(database: Database, edges: str, count: int) -> tuple[list[Route], list[str]]:
    """Returns the routes, and the mean speeds of all legs and of those under a kilometre."""
    days = []
    for seed in range(count):
        database.run(SAMPLE, (seed, 12 if seed else 500))
        days.append(database.run(DAY, (edges,)))
    legs = [leg for day in days for leg in day]
    speeds = [mean_speed(legs), mean_speed([leg for leg in legs if leg[1] < 1000])]
    return [[vertices(leg[0]) for leg in day] for day in days], speeds


def count_illegal(streets: Map, mode: str, routes: list[Route], explain: bool) -> int:
    count = 0
    for route in routes:
        steps = streets.follow(route)
        faults = [*broken_access(streets, mode, steps), *broken_restrictions(streets, mode, steps)]
        count += bool(faults)
        if faults and explain:
            progress(f"A route by {mode} from {route[0][0]} {', '.join(sorted(set(faults)))}.")
    return count


def measure(database: Database, streets: Map, mode: str, days: int) -> list[Any]:
    trips = tempting_trips(streets)
    edges = f"TABLE street_{mode}"
    routes, speeds = drive_days(database, edges, days)
    routes += drive_trips(database, edges, trips)
    illegal = count_illegal(streets, mode, routes, explain=True)

    # The same routes without the rules on turns and stopping show that the check can fail.
    edges = f"SELECT id, geom, cost, reverse_cost FROM street_{mode}"
    careless = drive_days(database, edges, days)[0] + drive_trips(database, edges, trips)
    control = count_illegal(streets, mode, careless, explain=False)
    return [len(routes), illegal, control, *speeds]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("directory", type=Path, help="holds the extracts, as NAME.osm.pbf")
    parser.add_argument("--days", type=int, default=20, help="round trips for each mode")
    parser.add_argument("--modes", nargs="+", default=["car", "bike", "foot"])
    arguments = parser.parse_args()

    database, rows = Database(), []
    for path in sorted(arguments.directory.glob("*.osm.pbf")):
        import_extract(path)
        streets, name = Map(path), path.name.split(".")[0].replace("-", " ").title()
        rows += [[name, m, *measure(database, streets, m, arguments.days)] for m in arguments.modes]
    header = ["Extract", "Mode", "Routes", "Break a rule", "Without the rules"]
    print_table("Legal routes", [*header, "Mean speed", "Under 1 km"], rows)
    require(bool(rows) and not any(row[3] for row in rows), "every route is legal")


if __name__ == "__main__":
    main()
