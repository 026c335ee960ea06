"""Orienteering problems: read from the public data sets, or generated from a seed."""

import csv
import math
import random
from dataclasses import dataclass
from pathlib import Path
from typing import Sequence

Point = tuple[float, ...]

BERLIN_MAIN_STATION = (13.3694, 52.5251)
PARIS = (2.3522, 48.8566)

# Each class's name and largest size.
SIZE_CLASSES = {"small": 400, "medium": 1000, "large": 2500, "huge": math.inf}


@dataclass(frozen=True)
class Instance:
    name: str
    points: Sequence[Point]  # two or three coordinates each
    root: Point
    budget: float
    finish: Point | None = None
    prizes: Sequence[float] | None = None
    geography: bool = False  # the points are then longitude and latitude
    round_legs: bool = False
    best_known: float | None = None
    file: Path | None = None

    @property
    def size_class(self) -> str:
        return next(name for name, most in SIZE_CLASSES.items() if len(self.points) <= most)


def read_csv(file: Path) -> list[dict[str, str]]:
    with file.open(encoding="utf-8", newline="") as text:
        return list(csv.DictReader(text))


def read_oplib(file: Path, best_known: float | None = None) -> Instance:
    """A closed tour through the depot, with legs rounded as in TSPLIB."""
    header: dict[str, str] = {}
    sections: dict[str, list[list[str]]] = {}
    rows: list[list[str]] = []
    for line in file.read_text().splitlines():
        key, colon, value = (part.strip() for part in line.partition(":"))
        if key.endswith("_SECTION"):
            rows = sections.setdefault(key, [])
        elif colon:
            header[key] = value
        elif key and key != "EOF":
            rows.append(key.split())
    if header.get("EDGE_WEIGHT_TYPE") != "EUC_2D":
        raise SystemExit(f"{file}: only EDGE_WEIGHT_TYPE EUC_2D is supported")
    points = {node: (float(x), float(y)) for node, x, y in sections["NODE_COORD_SECTION"]}
    scores = {node: float(score) for node, score in sections["NODE_SCORE_SECTION"]}
    depot = points[sections["DEPOT_SECTION"][0][0]]
    return Instance(
        name=file.stem,
        points=list(points.values()),
        root=depot,
        finish=depot,
        budget=float(header["COST_LIMIT"]),
        prizes=[scores[node] for node in points],
        round_legs=True,
        best_known=best_known,
        file=file,
    )


def oplib(directory: Path) -> list[Instance]:
    """Every *.oplib below the directory, smallest first, with the scores of its best_known.csv."""
    tables = [place / "best_known.csv" for place in (directory.resolve().parent, directory)]
    rows = [row for table in tables if table.exists() for row in read_csv(table)]
    best = {row["instance"]: float(row["best_known"]) for row in rows}
    instances = [read_oplib(file, best.get(file.stem)) for file in directory.rglob("*.oplib")]
    if not instances:
        raise SystemExit(f"{directory}: no *.oplib files")
    return sorted(instances, key=lambda instance: (len(instance.points), instance.name))


def classic(directory: Path) -> list[Instance]:
    """The sets of Tsiligirides and Chao: a budget, then the start, the finish and the rest."""
    instances = []
    for row in read_csv(directory / "best_known.csv"):
        file = directory / "instances" / row["file"]
        header, *lines = (line.split() for line in file.read_text().splitlines() if line.strip())
        points = [(float(x), float(y)) for x, y, _ in lines]
        instances.append(
            Instance(
                name=file.stem,
                points=points,
                root=points[0],
                finish=points[1],
                budget=float(header[0]),
                prizes=[float(score) for _, _, score in lines],
                best_known=float(row["best_known"]),
            )
        )
    return instances


def places(file: Path, root: Point, budget: float, prize_column: str | None = None) -> Instance:
    """A CSV file with the columns lon and lat, as geography."""
    rows = read_csv(file)
    return Instance(
        name=file.stem,
        points=[(float(row["lon"]), float(row["lat"])) for row in rows],
        root=root,
        budget=budget,
        prizes=[float(row[prize_column]) for row in rows] if prize_column else None,
        geography=True,
    )


def in_square(name: str, points: Sequence[Point], budget_share: float) -> Instance:
    """Points in a square of side sqrt(n), with the root at its centre and a budget of share * n."""
    centre = math.sqrt(len(points)) / 2
    return Instance(f"{name} {len(points):,}", points, (centre, centre), budget_share * len(points))


def uniform(count: int, budget_share: float = 0.35, seed: int = 1) -> Instance:
    rng, side = random.Random(seed), math.sqrt(count)
    points = [(rng.uniform(0, side), rng.uniform(0, side)) for _ in range(count)]
    return in_square("uniform", points, budget_share)


def clustered(count: int, budget_share: float = 0.1, seed: int = 1) -> Instance:
    """Normal clouds of unequal width and weight."""
    rng, side = random.Random(seed), math.sqrt(count)
    clouds = [
        (rng.uniform(0, side), rng.uniform(0, side), rng.uniform(0.5, 3) * count**0.25 / 4)
        for _ in range(max(3, round(side / 3)))
    ]
    chosen = rng.choices(clouds, [rng.expovariate(1) for _ in clouds], k=count)
    points = [(rng.gauss(x, width), rng.gauss(y, width)) for x, y, width in chosen]
    return in_square("clustered", points, budget_share)
