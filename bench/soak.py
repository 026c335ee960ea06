"""A backend's growth over many small calls, and over many cancelled proofs."""

import argparse
import random

from lib.checker import require
from lib.database import Database
from lib.instances import Instance
from lib.report import print_table
from lib.workloads import is_cancelled, load_depots

MOST_GROWTH_MB = 5

PROOF = "SELECT status FROM instance, orienteer_plan(points, root, budget, 0, prizes => prizes)"
# A timeout falls this many seconds after the search would have ended.
PROOF_WINDOW = (0.03, 0.1)

# Reads the backend's memory from inside the statement, whose end would hide what it has leaked.
SMALL_CALLS = r"""
    SELECT sum(prize),
           substring(pg_read_file('/proc/self/status') FROM 'RssAnon:\s*(\d+)')::float8 / 1024
    FROM generate_series(0, %s - 1) AS i, depot, LATERAL {}
"""
PLAN = "orienteer_plan(points[: 4 + i %% 11], root, budget, seed => i)"
ROUTE = """orienteer_route(
    format('SELECT * FROM unnest(%%L::geometry[]) WITH ORDINALITY AS stop(geom, id)', points[:5]),
    1, budget, seed => i)"""


def small_calls(db: Database, call: str, count: int) -> float:
    sql = SMALL_CALLS.format(call)
    load_depots(db, 100, 14)
    db.reconnect()
    before = db.run(sql, (11,))[0][1]
    return float(db.run(sql, (count // 100,))[0][1] - before)


def hard_to_prove(side: int = 14) -> Instance:
    """On a grid with nearly equal prizes, branch and cut starts early and runs for seconds."""
    rng = random.Random(1)
    points = [(float(x), float(y)) for x in range(side) for y in range(side)]
    prizes = [rng.uniform(1, 1.1) for _ in points]
    return Instance("grid", points, (0.5, 0.5), 0.4 * len(points), prizes=prizes)


def cancelled_proofs(db: Database, count: int) -> float:
    search = db.solve(hard_to_prove(), "search").seconds
    rng, before = random.Random(1), db.memory().private
    for _ in range(count):
        timeout = search + rng.uniform(*PROOF_WINDOW)
        require(is_cancelled(db, PROOF, timeout), "a proof ended before its timeout")
    return db.memory().private - before


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--calls", type=int, default=100_000)
    parser.add_argument("--cancels", type=int, default=1000)
    args = parser.parse_args()

    db = Database()
    growth = {
        f"{args.calls:,} calls of orienteer_plan in one query": small_calls(db, PLAN, args.calls),
        f"{args.calls:,} calls of orienteer_route in one query": small_calls(db, ROUTE, args.calls),
        f"{args.cancels:,} cancelled proofs on one connection": cancelled_proofs(db, args.cancels),
    }
    rows = [[name, f"{megabytes:.2f} MB"] for name, megabytes in growth.items()]
    print_table("Leaks", ["Load", "Growth of private memory"], rows)
    require(max(growth.values()) < MOST_GROWTH_MB, "the backend grew too much")


if __name__ == "__main__":
    main()
