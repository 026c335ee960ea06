"""Uniform and clustered points at default effort, beside a nearest-neighbour recursive query."""

import argparse
from statistics import mean

from lib.baseline import nearest_neighbour
from lib.database import Database
from lib.instances import clustered, uniform
from lib.report import duration, print_table


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", type=int, nargs="+", default=[50, 200, 1000, 5000])
    parser.add_argument("--inputs", type=int, default=5, help="of each kind and size")
    args = parser.parse_args()

    db, rows = Database(), []
    db.solve(uniform(3))  # loads the libraries
    for generate in (uniform, clustered):
        for size in args.sizes:
            plans, walks = [], []
            for seed in range(args.inputs):
                instance = generate(size, seed=seed)
                plans.append(db.solve(instance, "search"))
                walks.append(nearest_neighbour(db, instance))
            rows.append(
                [
                    instance.name,
                    f"{mean(plan.prize for plan in plans):,.1f}",
                    duration(mean(plan.seconds for plan in plans)),
                    f"{mean(prize for prize, _ in walks):,.1f}",
                    duration(mean(seconds for _, seconds in walks)),
                ]
            )
    header = ["Input", "Stops", "Time", "Nearest neighbour", "Its time"]
    print_table(f"Generated points, mean of {args.inputs} inputs", header, rows)


if __name__ == "__main__":
    main()
