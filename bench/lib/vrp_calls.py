"""Loads a vehicle routing instance into tables, and solves it through SQL."""

import math
from dataclasses import dataclass
from typing import Any

from lib.checker import close, require
from lib.database import ELAPSED, Database, plan_options
from lib.vrplib import UNITS, Routes, Vrp, plan_cost

NULL = r"\N"


@dataclass(frozen=True)
class VrpPlan:
    cost: float  # see plan_cost
    status: str
    seconds: float


def or_null(value: float | None) -> object:
    return NULL if value is None or math.isinf(value) else value


def load_vrp(db: Database, vrp: Vrp) -> None:
    """Fills the tables place and van, and cost if the legs are rounded."""

    def skilled(client: int) -> str:
        vans = [str(n) for n, van in enumerate(vrp.vans) if client in (van.allowed or ())]
        return "{" + ",".join(vans) + "}" if vans else NULL

    has_skills = vrp.vans[0].allowed is not None
    db.create(
        "place",
        "id integer, x float8, y float8, demand float8, service float8, tw_open float8,"
        " tw_close float8, prize float8, group_id integer, vehicles integer[]",
        (
            (i, p.x, p.y, p.demand, p.service, p.open or NULL)
            + (*map(or_null, (p.close, p.prize, p.group)), skilled(i) if has_skills else NULL)
            for i, p in enumerate(vrp.places)
        ),
    )
    db.create(
        "van",
        "id integer, depot integer, capacity float8, budget float8, fixed_cost float8,"
        " cost_per_distance float8",
        (
            (i, van.depot, van.capacity, or_null(van.budget), van.fixed_cost, van.cost_per_distance)
            for i, van in enumerate(vrp.vans)
        ),
    )
    if vrp.file:
        scale, added = UNITS[vrp.family]
        db.run(
            f"""
            DROP TABLE IF EXISTS cost;
            CREATE UNLOGGED TABLE cost AS
            SELECT a.id AS start_vid, b.id AS end_vid, floor({added} + {scale} *
                   sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y))) AS agg_cost
            FROM place AS a, place AS b;
            SELECT count(*) FROM cost
            """
        )


def solve_vrp(db: Database, vrp: Vrp, call: str = "required", **options: Any) -> VrpPlan:
    """
    `call` is dispatch, or for orienteer_fleet either required or prizes, which are all 1. An
    instance with costs or prizes of its own always goes to orienteer_dispatch.
    """
    stops = "id, demand, service, tw_open, tw_close, group_id, vehicles"
    stops += "" if vrp.file else ", ST_Point(x, y) AS geom"
    vans = "id, depot AS start_id, depot AS end_id, capacity, budget"
    is_dispatch = call == "dispatch" or vrp.family in ("HFVRP", "PCVRPTW")
    if is_dispatch:
        stops += ", prize, prize IS NULL AS required"
        vans += ", fixed_cost, cost_per_distance"
    elif call == "required":
        stops += f", id >= {vrp.depots} AS required"
    function, totals = (
        ("dispatch", "total_cost - total_prize, gap") if is_dispatch else ("fleet", "0, 0")
    )
    rows = db.run(
        f"""
        SELECT vehicle_id, kind, id, status, {ELAPSED}, {totals}
        FROM orienteer_{function}('SELECT {stops} FROM place', 'SELECT {vans} FROM van', %(delta)s,
                                  %(costs)s, time_limit => %(time_limit)s * interval '1 s',
                                  method => %(method)s, seed => %(seed)s)
        """,
        {**plan_options(**options), "costs": "TABLE cost" if vrp.file else None},
    )
    routes: Routes = {}
    for van, kind, stop, *_ in rows:
        if kind == "visit":
            routes.setdefault(van, []).append(stop)
    cost = plan_cost(vrp, routes)
    if not rows:
        return VrpPlan(cost, "unproven", math.nan)
    status, seconds, loss, gap = rows[0][3:]
    if is_dispatch and math.isfinite(cost):
        claimed = loss + math.fsum(place.prize or 0 for place in vrp.places)
        require(close(cost, claimed), f"{vrp.name}: the cost is {cost}, not {claimed}")
        if vrp.best_known:
            require(cost - gap <= vrp.best_known * (1 + 1e-9), f"{vrp.name}: a false gap, {gap}")
    return VrpPlan(cost, status, seconds)
