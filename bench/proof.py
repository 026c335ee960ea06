"""How often, and how fast, method auto proves delta."""

import argparse
import math
import random
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import median
from typing import Callable, Sequence

from lib.checker import Plan, close, flat_length, require
from lib.database import ELAPSED, Database, wkt
from lib.instances import (
    BERLIN_MAIN_STATION,
    PARIS,
    Instance,
    Point,
    classic,
    clustered,
    oplib,
    places,
    uniform,
)
from lib.report import duration, print_table, progress
from paper import Ends, visit_k


@dataclass(frozen=True)
class Batch:
    """OPLib's instances of some sizes, at one delta."""

    least: int
    most: float
    delta: float
    time_limit: float | None = None
    every: int = 1  # of the instances in order of size, so an odd number takes all generations


def summarise(
    db: Database, name: str, instances: Sequence[Instance], delta: float, limit: float | None
) -> None:
    """Solving checks each bound against the best-known score."""
    plans = [db.solve(instance, delta=delta, time_limit=limit) for instance in instances]
    for instance, plan in zip(instances, plans):
        if not plan.proven:
            progress(f"{instance.name}: {plan.prize:g} of at most {plan.upper_bound:g}")
    row = [
        delta,
        f"{limit} s" if limit else "none",
        f"{sum(plan.proven for plan in plans)} of {len(plans)}",
        duration(median(plan.seconds for plan in plans)),
        duration(max(plan.seconds for plan in plans)),
        f"{min(plan.ratio for plan in plans):.3f}",
    ]
    header = ["delta", "time_limit", "Proven", "Median time", "Longest", "Lowest ratio"]
    print_table(name, header, [row])


def on_oplib(*batches: Batch) -> Callable[[Database, Path], None]:
    def run(db: Database, data: Path) -> None:
        instances = oplib(data / "oplib")
        for batch in batches:
            chosen = [one for one in instances if batch.least <= len(one.points) <= batch.most]
            chosen = chosen[:: batch.every]
            name = f"OPLib, {len(chosen[0].points):,} to {len(chosen[-1].points):,} points"
            summarise(db, name, chosen, batch.delta, batch.time_limit)

    return run


def on_classic(db: Database, data: Path) -> None:
    summarise(db, "Classic instances", classic(data / "classic_op"), 0, 10)


def plan_row(name: str, delta: float, plan: Plan) -> list[object]:
    figures = [f"{plan.prize:,.0f}", f"{plan.upper_bound:,.0f}", f"{plan.ratio:.3f}"]
    return [name, delta, *figures, plan.status, duration(plan.seconds)]


PLAN_HEADER = ["Input", "delta", "Prize", "Bound", "Ratio", "Status", "Time"]


def open_and_closed(db: Database, name: str, instance: Instance) -> list[list[object]]:
    shapes = {"open": instance, "round trip": replace(instance, finish=instance.root)}
    return [plan_row(f"{name}, {shape}", 0.1, db.solve(one)) for shape, one in shapes.items()]


def on_places(db: Database, data: Path) -> None:
    rows = []
    for km in (10, 50, 300):
        berlin = places(data / "places/berlin_stations.csv", BERLIN_MAIN_STATION, km * 1000)
        rows += open_and_closed(db, f"Berlin, {km} km", berlin)
    world = places(data / "places/world_cities.csv", PARIS, 1e6, "population")
    rows += open_and_closed(db, "World by population, 1,000 km", world)
    rows += open_and_closed(db, "World by population, 40,000 km", replace(world, budget=4e7))
    print_table("Real places", PLAN_HEADER, rows)


def on_generated(db: Database, _: Path) -> None:
    cases = [
        (clustered(10_000), 0.1),
        (uniform(10_000, 0.3), 0.05),
        (uniform(100_000, 0.3), 0.1),
        (uniform(1_000_000), 0.1),
    ]
    rows = [plan_row(one.name, delta, db.solve(one, delta=delta)) for one, delta in cases]
    print_table("Generated points", PLAN_HEADER, rows)


def ktsp_row(db: Database, seed: int, count: int, k: int) -> list[object]:
    instance, start, finish = (uniform(count, seed=seed), (0.0, 0.0), (math.sqrt(count),) * 2)
    db.load(instance)
    stops, length, bound, status, seconds = db.run(
        f"SELECT stops, length, lower_bound, status, {ELAPSED}"
        " FROM instance, orienteer_ktsp(points, %s::geometry, %s, finish => %s::geometry)",
        (wkt(start), k, wkt(finish)),
    )[0]
    path = [start, *(instance.points[stop - 1] for stop in stops), finish]
    require(len(set(stops)) == k and close(length, flat_length(path)), "k-TSP: a wrong path")
    require(bound <= length, "k-TSP: a bound above the length")
    proven = (length - bound) / (bound - flat_length([start, finish]))
    return [seed, f"{length:.2f}", f"{bound:.2f}", f"{proven:.3f}", status, duration(seconds)]


def on_ktsp(db: Database, _: Path) -> None:
    print_table(
        "k-TSP: 50 of 200 uniform points, between opposite corners",
        ["Seed", "Length", "Bound", "delta proven", "Status", "Time"],
        [ktsp_row(db, seed, 200, 50) for seed in range(1, 6)],
    )


def mktsp_row(db: Database, instance: Instance, ends: Ends, k: int) -> list[object]:
    plan = visit_k(db, instance, ends, k, "auto")
    straight = sum(flat_length([instance.points[end - 1] for end in pair]) for pair in ends)
    proven = (plan.length - plan.upper_bound) / (plan.upper_bound - straight)
    return [instance.name, len(ends), k, f"{proven:.3f}", plan.status, duration(plan.seconds)]


def on_curve(name: str, place: Callable[[float], Point]) -> Instance:
    rng = random.Random(1)
    return Instance(f"{name} 500", [place(rng.random()) for _ in range(500)], (0.0, 0.0), 0)


def on_mktsp(db: Database, _: Path) -> None:
    crossing = [(i, i + 5) for i in range(1, 6)]
    rows = [
        mktsp_row(db, uniform(1000, seed=seed), crossing, k)
        for k in (50, 100, 200, 500)
        for seed in (1, 2, 3)
    ]
    curves = [
        on_curve("wave", lambda t: (7 * t, math.sin(12 * t))),
        on_curve("spiral", lambda t: (t * math.cos(20 * t), t * math.sin(20 * t))),
    ]
    rows += [
        mktsp_row(db, curve, [(i, i) for i in range(1, paths + 1)], k)
        for curve in curves
        for paths, k in ((1, 250), (3, 150), (3, 350))
    ]
    print_table("(m,k)-TSP", ["Points", "Paths", "k", "delta proven", "Status", "Time"], rows)


PARTS = {
    "default": on_oplib(
        Batch(1, 400, 0.1), Batch(401, 2500, 0.1, every=3), Batch(2501, math.inf, 0.1, every=3)
    ),
    "tight": on_oplib(Batch(401, 2500, 0.01, 5)),
    "large": on_oplib(Batch(2501, math.inf, 0.02, 10)),
    "exact": on_oplib(Batch(1, 200, 0, 10), Batch(201, 400, 0, 5)),
    "classic": on_classic,
    "places": on_places,
    "generated": on_generated,
    "ktsp": on_ktsp,
    "mktsp": on_mktsp,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("directory", type=Path, help="with oplib/, classic_op/ and places/")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=list(PARTS))
    args = parser.parse_args()

    db = Database()
    for part in args.only:
        PARTS[part](db, args.directory)


if __name__ == "__main__":
    main()
