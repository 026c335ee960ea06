"""A backend's growth over many small calls, and over many cancelled proofs."""

import argparse
import random

from lib.checker import require
from lib.database import Database
from lib.instances import clustered
from lib.report import print_table
from lib.workloads import is_cancelled, load_depots

MOST_GROWTH_MB = 5
PROOF = "SELECT status FROM instance, orienteer_plan(points, root, budget, delta => 0)"
# A timeout falls within this many seconds after the search would have ended.
PROOF_WINDOW = 0.05

# Reads the backend's memory from inside the statement, whose end would hide what it has leaked.
SMALL_CALLS = r"""
    SELECT sum(prize),
           substring(pg_read_file('/proc/self/status') FROM 'RssAnon:\s*(\d+)')::float8 / 1024
    FROM generate_series(0, %s - 1) AS i, depot,
         LATERAL orienteer_plan(points[: 4 + i %% 11], root, budget, seed => i)
"""


def small_calls(db: Database, count: int) -> float:
    load_depots(db, 100, 14)
    db.reconnect()
    before = db.run(SMALL_CALLS, (11,))[0][1]
    return float(db.run(SMALL_CALLS, (count // 100,))[0][1] - before)


def load_long_proof(db: Database) -> float:
    """Loads a small input whose proof far outlasts its search, and returns the search's time."""
    for seed in range(100):
        instance = clustered(150, 0.25, seed)
        search = db.solve(instance, "search").seconds
        if is_cancelled(db, PROOF, 3 * search + 10 * PROOF_WINDOW):
            return search
    raise SystemExit("No generated input has a long proof.")


def cancelled_proofs(db: Database, count: int) -> float:
    search, rng = load_long_proof(db), random.Random(1)
    before = db.memory().private
    for _ in range(count):
        timeout = 1.2 * search + rng.uniform(0, PROOF_WINDOW)
        require(is_cancelled(db, PROOF, timeout), "a proof ended before its timeout")
    return db.memory().private - before


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--calls", type=int, default=100_000)
    parser.add_argument("--cancels", type=int, default=1000)
    args = parser.parse_args()

    db = Database()
    growth = {
        f"{args.calls:,} calls of 4 to 14 points in one query": small_calls(db, args.calls),
        f"{args.cancels:,} cancelled proofs on one connection": cancelled_proofs(db, args.cancels),
    }
    rows = [[name, f"{megabytes:.2f} MB"] for name, megabytes in growth.items()]
    print_table("Leaks", ["Load", "Growth of private memory"], rows)
    require(max(growth.values()) < MOST_GROWTH_MB, "the backend grew too much")


if __name__ == "__main__":
    main()
