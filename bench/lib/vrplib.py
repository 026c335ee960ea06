"""Vehicle routing instances in VRPLIB format: read, and checked with no code of the extension."""

import math
import random
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Sequence

from lib.checker import require
from lib.instances import read_csv

# By family: the factor for lengths and times, and what is added before they are rounded down.
ROUND, CUT = 0.5, 1e-9
UNITS = {
    "CVRP": (1, ROUND),
    "VRPTW": (10, CUT),
    "MDVRPTW": (1000, ROUND),
    "SDVRPTW": (1000, ROUND),
    "GVRP": (1, ROUND),
    "HFVRP": (1000, ROUND),
    "PCVRPTW": (10, CUT),
}

# The visits of each vehicle that is used, by its number.
Routes = dict[int, list[int]]


@dataclass(frozen=True)
class Place:
    x: float
    y: float
    demand: float = 0
    service: float = 0
    open: float = 0
    close: float = math.inf
    prize: float | None = None  # None if the place must be served
    group: int | None = None


@dataclass(frozen=True)
class Van:
    depot: int
    capacity: float
    budget: float = math.inf
    fixed_cost: float = 0
    cost_per_distance: float = 1
    allowed: frozenset[int] | None = None


@dataclass(frozen=True)
class Vrp:
    name: str
    family: str
    places: Sequence[Place]  # The depots come first.
    depots: int
    vans: Sequence[Van]
    best_known: float = 0  # all costs, and the prizes left out
    file: Path | None = None  # None if it was generated, with legs that are not rounded

    @property
    def clients(self) -> range:
        return range(self.depots, len(self.places))

    def distance(self, a: int, b: int) -> float:
        dx, dy = self.places[a].x - self.places[b].x, self.places[a].y - self.places[b].y
        length = math.sqrt(dx * dx + dy * dy)
        scale, added = UNITS[self.family]
        return math.floor(scale * length + added) if self.file else length


def parse(file: Path) -> tuple[dict[str, str], dict[str, list[list[float]]]]:
    """Returns the header, and the rows of each section without their first number."""
    header: dict[str, str] = {}
    sections: dict[str, list[list[float]]] = {}
    rows: list[list[float]] = []
    for line in map(str.strip, file.read_text().splitlines()):
        if ":" in line:
            key, value = line.split(":", 1)
            header[key.strip()] = value.strip()
        elif line.endswith("_SECTION"):
            rows = sections.setdefault(line.removesuffix("_SECTION"), [])
        elif line not in ("", "EOF", "-1"):
            rows.append([float(word) for word in line.split()[1:]])
    return header, sections


def read(file: Path, family: str, vans: int, best_known: float) -> Vrp:
    header, sections = parse(file)
    scale = UNITS[family][0]
    depots = len(sections.get("DEPOT", [[]]))

    def field(name: str, row: int, default: float, column: int = 0) -> float:
        return sections[name][row][column] if name in sections else float(header.get(name, default))

    groups = enumerate(sections.get("MUTUALLY_EXCLUSIVE_GROUP", []))
    group_of = {int(member) - 1: number for number, members in groups for member in members}
    places = [
        Place(
            x,
            y,
            field("DEMAND", i, 0),
            scale * field("SERVICE_TIME", i, 0) if i >= depots else 0,
            scale * field("TIME_WINDOW", i, 0),
            scale * field("TIME_WINDOW", i, math.inf, 1),
            scale * field("PRIZE", i, 0) if "PRIZE" in sections else None,
            group_of.get(i),
        )
        for i, (x, y) in enumerate(sections["NODE_COORD"])
    ]
    skills = sections.get("VEHICLES_ALLOWED_CLIENTS")
    fleet = [
        Van(
            int(field("VEHICLES_DEPOT", i, 1)) - 1,
            field("CAPACITY", i, math.inf),
            scale * field("VEHICLES_MAX_DURATION", i, math.inf),
            scale * field("VEHICLES_FIXED_COST", i, 0),
            field("VEHICLES_UNIT_DISTANCE_COST", i, 1),
            frozenset(int(client) - 1 for client in skills[i]) if skills else None,
        )
        for i in range(vans)
    ]
    return Vrp(file.stem, family, places, depots, fleet, best_known, file)


def family_of(data: Path, family: str, every: int = 1) -> list[Vrp]:
    rows = [row for row in read_csv(data / "best_known.csv") if row["family"] == family]
    return [
        read(
            data / family / f"{row['instance']}.vrp",
            family,
            int(row["vehicles"]),
            float(row["best_known"]),
        )
        for row in rows[min(every // 2, len(rows) - 1) :: every]
    ]


def with_fewest_vans(vrp: Vrp) -> Vrp:
    """Keeps only as many vans as the best-known plan uses. They must all be alike."""
    assert vrp.file and len(set(vrp.vans)) == 1
    lines = vrp.file.with_suffix(".sol").read_text().splitlines()
    used = sum(line.startswith("Route") and bool(line.split(":")[1].split()) for line in lines)
    return replace(vrp, vans=vrp.vans[:used])


def generated(count: int, seed: int = 1) -> Vrp:
    """Uniform stops a unit apart. A van carries about 50, and there are a tenth too many vans."""
    rng, side = random.Random(seed), math.sqrt(count)
    places = [Place(side / 2, side / 2)]
    for _ in range(count):
        places.append(Place(rng.uniform(0, side), rng.uniform(0, side), rng.randint(1, 9)))
    return Vrp(f"{count:,}", "CVRP", places, 1, [Van(0, 250)] * math.ceil(count / 45))


def route_cost(vrp: Vrp, van: Van, visits: Sequence[int]) -> float:
    """Raises WrongResult unless the van can drive the route."""
    require(van.allowed is None or van.allowed >= set(visits), f"{vrp.name}: a skill is lacking")
    load = sum(vrp.places[visit].demand for visit in visits)
    require(load <= van.capacity, f"{vrp.name}: over the capacity")

    # The van departs as much later than it could as every window allows, to shorten its waits.
    now = opens = vrp.places[van.depot].open
    length, waited, delay = 0.0, 0.0, math.inf
    for before, number in zip([van.depot, *visits], [*visits, van.depot]):
        place, leg = vrp.places[number], vrp.distance(before, number)
        length += leg
        waited += max(0, place.open - now - leg)
        now = max(now + leg, place.open)
        require(now <= place.close, f"{vrp.name}: late at stop {number}")
        delay = min(delay, waited + place.close - now)
        now += place.service
    require(now - opens - min(delay, waited) <= van.budget, f"{vrp.name}: a route lasts too long")
    return van.fixed_cost + van.cost_per_distance * length


def plan_cost(vrp: Vrp, routes: Routes) -> float:
    """All costs and the prizes left out. It is infinite if a stop that must be served is not."""

    def item(client: int) -> int:
        group = vrp.places[client].group
        return client if group is None else -1 - group

    visits = [visit for route in routes.values() for visit in route]
    served = set(map(item, visits))
    require(all(visit in vrp.clients for visit in visits), f"{vrp.name}: a stop does not exist")
    require(len(served) == len(visits), f"{vrp.name}: a stop or a group is served twice")
    lost = [vrp.places[client].prize for client in vrp.clients if item(client) not in served]
    costs = [route_cost(vrp, vrp.vans[van], route) for van, route in routes.items()]
    return math.fsum(costs + [math.inf if prize is None else prize for prize in lost])
