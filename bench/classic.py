"""The start-to-finish sets of Tsiligirides and Chao, at default effort."""

import argparse
from pathlib import Path
from statistics import mean

from lib.database import Database
from lib.instances import classic
from lib.report import duration, print_table, progress


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("directory", type=Path, help="with instances/ and best_known.csv")
    parser.add_argument("--seeds", type=int, default=3)
    args = parser.parse_args()

    db, instances, rows = Database(), classic(args.directory), []
    for seed in range(args.seeds):
        plans, reached = [db.solve(instance, "search", seed=seed) for instance in instances], 0
        for instance, plan in zip(instances, plans):
            if plan.prize >= (instance.best_known or 0):
                reached += 1
            else:
                progress(f"{instance.name}, seed {seed}: {plan.prize} of {instance.best_known}")
        seconds = mean(plan.seconds for plan in plans)
        rows.append([seed, f"{reached} of {len(instances)}", duration(seconds)])
    print_table("Classic instances", ["Seed", "Best known reached", "Mean time"], rows)


if __name__ == "__main__":
    main()
