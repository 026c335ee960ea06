"""
Follows a drawn line over OpenStreetMap's raw data, and names the rules that it breaks.

It shares nothing with the style or the extension: it reads the tags itself, and knows the route
only by its vertices.
"""

import math
import re
import subprocess
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator, Sequence

Tags = dict[str, str]
Place = tuple[float, float]

# In degrees: how far a vertex may be from its segment, and the side of a cell of the index.
TOLERANCE = 1e-8
CELL = 1e-3

VEHICLE_KEYS = {
    "car": ["motorcar", "motor_vehicle", "vehicle"],
    "bike": ["bicycle", "vehicle"],
    "foot": ["foot"],
}
PERMITS = {"yes", "permissive", "designated", "official", "destination", "dismount"}
NEEDS_PERMIT = {
    "car": {
        "footway",
        "path",
        "cycleway",
        "steps",
        "pedestrian",
        "bridleway",
        "platform",
        "busway",
    },
    "bike": {"motorway", "motorway_link", "footway", "steps", "pedestrian", "platform"},
    "foot": {"motorway", "motorway_link"},
}
OBSTACLES = {
    "car": {"bollard", "block", "chain", "cycle_barrier", "stile", "turnstile", "fence", "wall"},
    "bike": {"stile", "turnstile", "fence", "wall"},
    "foot": {"fence", "wall"},
}


@dataclass(frozen=True)
class Way:
    id: int
    nodes: list[int]
    tags: Tags


@dataclass(frozen=True)
class Restriction:
    id: int
    tags: Tags
    members: dict[str, list[int]]  # by type and role, as in "wfrom" and "nvia"


@dataclass
class Step:
    """Travel along all or part of the segment from one node to the next."""

    tail: int
    head: int
    reaches_head: bool
    ends_at_stop: bool = False


def unescape(text: str) -> str:
    return re.sub(r"%([0-9a-f]+)%", lambda code: chr(int(code[1], 16)), text)


def read_objects(path: Path) -> Iterator[tuple[str, int, Tags, dict[str, str]]]:
    command = ["osmium", "cat", "--output-format=opl,add_metadata=false", str(path)]
    for line in subprocess.check_output(command, text=True).splitlines():
        name, *rest = line.split(" ")
        fields = {field[0]: field[1:] for field in rest}
        pairs = (pair.split("=") for pair in fields["T"].split(",") if pair)
        yield name[0], int(name[1:]), {unescape(k): unescape(v) for k, v in pairs}, fields


def cell_of(place: Place) -> tuple[int, int]:
    return math.floor(place[0] / CELL), math.floor(place[1] / CELL)


def share_along(place: Place, start: Place, end: Place) -> float | None:
    """Where the place lies between the two, or None if it is off the segment."""
    x, y, dx, dy = place[0] - start[0], place[1] - start[1], end[0] - start[0], end[1] - start[1]
    share = min(1.0, max(0.0, (x * dx + y * dy) / (dx * dx + dy * dy)))
    return share if math.hypot(x - share * dx, y - share * dy) <= TOLERANCE else None


class Map:
    def __init__(self, path: Path) -> None:
        self.places: dict[int, Place] = {}
        self.barriers: dict[int, Tags] = {}
        self.ways: dict[int, Way] = {}
        self.restrictions: list[Restriction] = []
        self.along: dict[tuple[int, int], list[tuple[Way, str]]] = defaultdict(list)
        self.cells: dict[tuple[int, int], list[tuple[int, int]]] = defaultdict(list)
        for kind, number, tags, fields in read_objects(path):
            if kind == "n":
                self.places[number] = (float(fields["x"]), float(fields["y"]))
                if "barrier" in tags:
                    self.barriers[number] = tags
            elif kind == "w" and "highway" in tags:
                nodes = [int(node[1:]) for node in fields["N"].split(",")]
                self.add_way(Way(number, [node for node in nodes if node in self.places], tags))
            elif kind == "r" and tags.get("type") == "restriction":
                members = defaultdict(list)
                for member_type, member, role in re.findall(r"(\w)(\d+)@(\w*)", fields["M"]):
                    members[member_type + role].append(int(member))
                self.restrictions.append(Restriction(number, tags, members))

    def add_way(self, way: Way) -> None:
        self.ways[way.id] = way
        for a, b in zip(way.nodes, way.nodes[1:]):
            if self.places[a] == self.places[b]:
                continue
            self.along[a, b].append((way, "forward"))
            self.along[b, a].append((way, "backward"))
            xs, ys = zip(cell_of(self.places[a]), cell_of(self.places[b]))
            for x in range(min(xs), max(xs) + 1):
                for y in range(min(ys), max(ys) + 1):
                    self.cells[x, y].append((a, b))

    def step_between(self, start: Place, end: Place) -> Step:
        for a, b in self.cells[cell_of(start)]:
            first = share_along(start, self.places[a], self.places[b])
            last = share_along(end, self.places[a], self.places[b])
            if first is not None and last is not None and first != last:
                tail, head = (a, b) if first < last else (b, a)
                return Step(tail, head, math.dist(end, self.places[head]) <= TOLERANCE)
        raise ValueError(f"the line leaves the streets between {start} and {end}")

    def follow(self, legs: Sequence[Sequence[Place]]) -> list[Step]:
        steps: list[Step] = []
        for leg in legs:
            pairs = (pair for pair in zip(leg, leg[1:]) if math.dist(*pair) > TOLERANCE)
            steps.extend(self.step_between(*pair) for pair in pairs)
            if steps:
                steps[-1].ends_at_stop = True
        return steps

    def ways_of(self, step: Step) -> list[Way]:
        """Several ways can share a segment, as a square does with the street along its side."""
        return [way for way, _ in self.along[step.tail, step.head]]


def first_tag(tags: Tags, keys: Sequence[str], *forms: str) -> str | None:
    found = (tags.get(form.format(key)) for key in keys for form in forms)
    return next((value for value in found if value), None)


def access(mode: str, tags: Tags, direction: str = "") -> str:
    keys = [*VEHICLE_KEYS[mode], "access"]
    return first_tag(tags, keys, "{}:" + direction, "{}") or "yes"


def has_permit(mode: str, tags: Tags) -> bool:
    return first_tag(tags, VEHICLE_KEYS[mode], "{}") in PERMITS


def is_wrong_way(mode: str, tags: Tags, direction: str) -> bool:
    oneway = first_tag(tags, VEHICLE_KEYS[mode], "oneway:{}")
    has_lane = any(k.startswith("cycleway") and v.startswith("opposite") for k, v in tags.items())
    if not oneway and mode != "foot" and not (mode == "bike" and has_lane):
        is_implied = tags.get("junction") == "roundabout" or tags["highway"] == "motorway"
        oneway = tags.get("oneway", "yes" if is_implied else "no")
    return oneway == ("yes" if direction == "backward" else "-1")


def may_use(mode: str, tags: Tags, direction: str) -> bool:
    return (
        bool(PERMITS & set(access(mode, tags, direction).split(";")))
        and (tags["highway"] not in NEEDS_PERMIT[mode] or has_permit(mode, tags))
        and tags["highway"] not in ("construction", "proposed")
        and not is_wrong_way(mode, tags, direction)
    )


def may_pass(mode: str, tags: Tags) -> bool:
    is_obstacle = tags["barrier"] in OBSTACLES[mode] and not has_permit(mode, tags)
    return access(mode, tags) in PERMITS and not is_obstacle


def broken_access(streets: Map, mode: str, steps: Sequence[Step]) -> Iterator[str]:
    for step in steps:
        ways = streets.along[step.tail, step.head]
        if not any(may_use(mode, way.tags, direction) for way, direction in ways):
            yield f"uses way {ways[0][0].id}"
        barrier = streets.barriers.get(step.head)
        if step.reaches_head and barrier and not may_pass(mode, barrier):
            yield f"passes the barrier at node {step.head}"
        # A stop at a node may belong to the next way.
        if step.ends_at_stop and not step.reaches_head:
            if all(
                w.tags.get("tunnel", "no") != "no" or "motorway" in w.tags["highway"]
                for w, _ in ways
            ):
                yield f"stops on way {ways[0][0].id}"


def breaks(streets: Map, rule: Restriction, is_only: bool, steps: Sequence[Step], at: int) -> bool:
    """Is the rule broken by the steps after `at`, which arrives at its via node or via ways?"""
    via_ways = set(rule.members["wvia"])
    after, seen = at + 1, set[int]()
    while after < len(steps) and (ids := via_ways & {w.id for w in streets.ways_of(steps[after])}):
        after, seen = after + 1, seen | ids
    if after == len(steps):
        return False
    turns_round = steps[after].head == steps[after - 1].tail
    if turns_round and steps[after - 1].ends_at_stop:
        return False
    takes_to = any(way.id in rule.members["wto"] for way in streets.ways_of(steps[after]))
    if rule.members["wto"] == rule.members["wfrom"] and not via_ways:
        takes_to = turns_round
    return (takes_to and seen == via_ways) != is_only


def broken_restrictions(streets: Map, mode: str, steps: Sequence[Step]) -> Iterator[str]:
    arrivals = defaultdict(list)
    for at, step in enumerate(steps):
        for way in streets.ways_of(step) if step.reaches_head else []:
            arrivals[way.id, step.head].append(at)
    for rule in streets.restrictions:
        value = first_tag(rule.tags, VEHICLE_KEYS[mode], "restriction:{}")
        value = value or (rule.tags.get("restriction") if mode != "foot" else None)
        if not value or set(rule.tags.get("except", "").split(";")) & set(VEHICLE_KEYS[mode]):
            continue
        via_ways = [streets.ways[way] for way in rule.members["wvia"] if way in streets.ways]
        entries = rule.members["nvia"] + [way.nodes[end] for way in via_ways for end in (0, -1)]
        for at in (a for w in rule.members["wfrom"] for n in entries for a in arrivals[w, n]):
            if breaks(streets, rule, value.startswith("only_"), steps, at):
                yield f"breaks restriction {rule.id}"
