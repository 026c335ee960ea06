"""Gap to the best known scores of OPLib, by size class, and against EA4OP."""

import argparse
import math
from dataclasses import dataclass
from pathlib import Path
from statistics import mean, median

from matplotlib import rc_context
from matplotlib.figure import Figure

from lib.checker import Plan
from lib.database import Database
from lib.ea4op import run_ea4op
from lib.instances import SIZE_CLASSES, Instance, oplib
from lib.report import duration, print_table, progress

TIME_LIMITS = {"small": 0.5, "medium": 2.0, "large": 5.0, "huge": 20.0}
LABELS = {"small": "up to 400", "medium": "401-1,000", "large": "1,001-2,500", "huge": "larger"}

# The plot's earlier points are separate calls, with the first seed and these shares of the limit.
SHORT_SHARES = (0.01, 0.03, 0.1)
# Looking for the time in which we reach the peer's score, each limit is this much longer.
LADDER_STEP = math.sqrt(2)
LADDER_START = 1 / 1000


@dataclass(frozen=True)
class Result:
    instance: Instance
    plans: list[Plan]  # one for each seed
    short_plans: list[Plan]

    def gap(self, prize: float) -> float:
        """In percent. With no best known score, to the best of our own."""
        best = self.instance.best_known or max(plan.prize for plan in self.plans)
        return 100 * (1 - prize / best) if best else 0

    @property
    def mean_gap(self) -> float:
        return mean(self.gap(plan.prize) for plan in self.plans)

    @property
    def seconds(self) -> float:
        return mean(plan.seconds for plan in self.plans)


def measure(db: Database, instance: Instance, seeds: int, time_scale: float) -> Result:
    limit = TIME_LIMITS[instance.size_class] * time_scale
    result = Result(
        instance,
        [db.solve(instance, "search", time_limit=limit, seed=seed) for seed in range(seeds)],
        [db.solve(instance, "search", time_limit=limit * share) for share in SHORT_SHARES],
    )
    gaps = " ".join(f"{result.gap(plan.prize):6.2f}%" for plan in result.plans)
    progress(f"{instance.name:22} {gaps}  {duration(result.seconds)}")
    return result


def print_gaps(classes: dict[str, list[Result]]) -> None:
    rows = []
    for name, results in classes.items():
        worst = max(results, key=lambda result: result.mean_gap)
        rows.append(
            [
                LABELS[name],
                len(results),
                duration(mean(result.seconds for result in results)),
                f"{mean(result.mean_gap for result in results):.2f}%",
                f"{median(result.mean_gap for result in results):.2f}%",
                f"{worst.mean_gap:.2f}% ({worst.instance.name})",
                f"{max(r.gap(plan.prize) for r in results for plan in r.plans):.2f}%",
            ]
        )
    header = ["Points", "Instances", "Time", "Mean gap", "Median", "Worst instance", "Worst run"]
    print_table("Gap to the best known score", header, rows)


def plot_gaps(classes: dict[str, list[Result]], file: Path) -> None:
    figure = Figure(figsize=(7.5, 4.2), layout="tight")
    axes = figure.subplots()
    for name, results in classes.items():
        steps = range(len(SHORT_SHARES))
        times = [mean(result.short_plans[i].seconds for result in results) for i in steps]
        gaps = [mean(r.gap(r.short_plans[i].prize) for r in results) for i in steps]
        times.append(mean(result.seconds for result in results))
        gaps.append(mean(result.mean_gap for result in results))
        axes.plot(times, gaps, "o-", label=f"{LABELS[name]} ({len(results)})")
    axes.set(xscale="log", xlabel="Seconds per call", ylabel="Mean gap to best known, %")
    axes.axhline(0, color="gray", linewidth=0.8)
    axes.grid(alpha=0.25)
    axes.legend(title="Points (instances)")
    file.parent.mkdir(parents=True, exist_ok=True)
    with rc_context({"svg.fonttype": "none"}):
        figure.savefig(file)
    progress(f"The plot is in {file}")


def time_to_reach(db: Database, instance: Instance, prize: float, most: float) -> float:
    """The time of the first call, on a ladder of limits, that collects as much; else infinity."""
    limit = max(most * LADDER_START, 0.001)
    while limit <= most:
        plan = db.solve(instance, "search", time_limit=limit)
        if plan.prize >= prize:
            return plan.seconds
        limit = max(limit, plan.seconds) * LADDER_STEP
    return math.inf


def compare_with_peer(
    db: Database, classes: dict[str, list[Result]], binary: Path, kept: Path | None
) -> None:
    rows, all_speedups = [], []
    for name, results in classes.items():
        peers, speedups = [], []
        for result in results:
            peer = run_ea4op(binary, result.instance, kept)
            peers.append(peer)
            speedups.append(
                peer.seconds / time_to_reach(db, result.instance, peer.prize, peer.seconds)
            )
            progress(
                f"{result.instance.name:22} EA4OP {result.gap(peer.prize):6.2f}% in"
                f" {duration(peer.seconds)}; we are there {speedups[-1]:.0f} times sooner"
            )
        pairs = list(zip(results, peers))
        rows.append(
            [
                LABELS[name],
                len(results),
                f"{mean(result.gap(peer.prize) for result, peer in pairs):.2f}%",
                duration(mean(peer.seconds for peer in peers)),
                f"{mean(mean(p.prize for p in r.plans) / peer.prize for r, peer in pairs):.4f}",
                f"{median(speedups):.0f}",
                speedups.count(0),
            ]
        )
        all_speedups += speedups
    header = ["Points", "Instances", "Its gap", "Its time", "Our score / its"]
    print_table("EA4OP", header + ["Its time / ours to its score, median", "Not reached"], rows)
    print(f"\nOver all instances, the median of its time / ours is {median(all_speedups):.0f}.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("directory", type=Path, help="with *.oplib files and best_known.csv")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--classes", nargs="+", choices=SIZE_CLASSES, default=list(SIZE_CLASSES))
    parser.add_argument("--match", default="", help="only instances whose name holds this")
    parser.add_argument("--most-points", type=float, default=math.inf)
    parser.add_argument("--every", type=int, default=1, metavar="N", help="only each Nth instance")
    parser.add_argument("--time-scale", type=float, default=1, help="multiplies the time limits")
    parser.add_argument("--plot", type=Path, default=Path("build/oplib.svg"))
    parser.add_argument("--ea4op", type=Path, metavar="BINARY", help="the program op-solver")
    parser.add_argument("--keep", type=Path, metavar="DIRECTORY", help="for EA4OP's tours")
    args = parser.parse_args()

    chosen = [
        instance
        for instance in oplib(args.directory)
        if instance.size_class in args.classes
        and args.match in instance.name
        and len(instance.points) <= args.most_points
    ][:: args.every]
    if not chosen:
        parser.error("no instance fits the filters")

    db = Database()
    classes: dict[str, list[Result]] = {}
    for instance in chosen:
        result = measure(db, instance, args.seeds, args.time_scale)
        classes.setdefault(instance.size_class, []).append(result)
    print_gaps(classes)
    plot_gaps(classes, args.plot)
    if args.ea4op:
        compare_with_peer(db, classes, args.ea4op, args.keep)


if __name__ == "__main__":
    main()
