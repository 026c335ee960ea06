"""Berlin's stops and the world's cities, beside a nearest-neighbour recursive query."""

import argparse
from dataclasses import replace
from pathlib import Path

from lib.baseline import nearest_neighbour
from lib.database import Database
from lib.instances import BERLIN_MAIN_STATION, PARIS, Instance, places
from lib.report import duration, print_table

UTM_33N = 25833
MAIN_STATION_IN_UTM = (389370.0, 5820690.0)


def in_utm(db: Database, berlin: Instance) -> Instance:
    db.load(berlin)
    points = db.run(
        "SELECT ST_X(p), ST_Y(p) FROM site, ST_Transform(geom::geometry, %s) AS p ORDER BY id",
        (UTM_33N,),
    )
    return replace(berlin, points=points, root=MAIN_STATION_IN_UTM, geography=False)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("directory", type=Path, help="with berlin_stations and world_cities.csv")
    parser.add_argument("--seeds", type=int, default=3)
    args = parser.parse_args()

    db = Database()
    berlin = places(args.directory / "berlin_stations.csv", BERLIN_MAIN_STATION, 50e3)
    world = args.directory / "world_cities.csv"
    cases = [
        ("Berlin, 50 km", berlin, None),
        ("Berlin, 50 km, round trip", replace(berlin, finish=berlin.root), None),
        (f"Berlin, 50 km, EPSG:{UTM_33N}, 2 s", in_utm(db, berlin), 2.0),
        ("World, 40,000 km", places(world, PARIS, 40e6), None),
        ("World, 40,000 km, by population", places(world, PARIS, 40e6, "population"), None),
    ]
    rows = []
    for name, instance, limit in cases:
        plans = [db.solve(instance, "search", time_limit=limit, seed=s) for s in range(args.seeds)]
        walk_prize, walk_seconds = nearest_neighbour(db, instance)
        rows.append(
            [
                name,
                " / ".join(f"{plan.prize:,.0f}" for plan in plans),
                duration(max(plan.seconds for plan in plans)),
                f"{walk_prize:,.0f}",
                duration(walk_seconds),
            ]
        )
    header = ["Input", "Prize, by seed", "Longest time", "Nearest neighbour", "Its time"]
    print_table("Real places", header, rows)


if __name__ == "__main__":
    main()
