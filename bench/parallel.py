"""Many routes in one LATERAL query, on one core and on several."""

import argparse

from lib.checker import require
from lib.database import ELAPSED, Database
from lib.report import duration, print_table
from lib.workloads import load_depots

ROUTES = f"""
    SELECT sum(hashtext(id || ':' || stops::text)), {ELAPSED}
    FROM depot, LATERAL orienteer_plan(points, root, budget, method => %(method)s)
    WHERE id <= %(count)s
"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--routes", type=int, default=2000)
    parser.add_argument("--points", type=int, default=50, help="for each route")
    parser.add_argument("--cores", type=int, default=2)
    parser.add_argument("--method", default="auto")
    args = parser.parse_args()

    db, rows, results = Database(), [], []
    load_depots(db, args.routes, args.points)
    for cores in (1, args.cores):
        db.reconnect()
        db.run(f"SET max_parallel_workers_per_gather = {cores - 1}")
        everything = {"method": args.method, "count": args.routes}
        plan = str(db.run(f"EXPLAIN {ROUTES}", everything))
        require(("Gather" in plan) == (cores > 1), f"the plan for {cores} cores is {plan}")

        db.run(ROUTES, {**everything, "count": args.routes // 20})
        early = db.memory()
        digest, seconds = db.run(ROUTES, everything)[0]
        results.append((digest, seconds))
        require(digest == results[0][0], "the parallel plan gives other paths")
        growth = f"{db.memory().peak - early.peak:.1f} MB"
        rows.append([cores, duration(seconds), f"{results[0][1] / seconds:.2f}", growth])
    print_table(
        f"{args.routes:,} routes of {args.points} points, method {args.method}",
        ["Cores", "Time", "Speed-up", "Peak memory above that for a twentieth of the routes"],
        rows,
    )


if __name__ == "__main__":
    main()
