"""pgbench with several clients that mix good calls, bad input and cancels."""

import argparse
import re
import subprocess
from pathlib import Path

from lib.checker import require
from lib.database import Database
from lib.instances import clustered
from lib.report import print_table
from lib.workloads import load_depots

SCRIPTS = Path(__file__).parent / "mixed"
WEIGHTS = {"good": 12, "bad": 7, "cancel": 1}
DEPOTS = 100


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--clients", type=int, default=8)
    parser.add_argument("--seconds", type=int, default=60)
    args = parser.parse_args()

    db = Database()
    load_depots(db, DEPOTS, 40)
    db.load(clustered(1000, 0.2))
    db.run((SCRIPTS / "setup.sql").read_text())

    command = ["pgbench", "-n", f"-c{args.clients}", f"-T{args.seconds}", f"-Ddepots={DEPOTS}"]
    command += [f"-f{SCRIPTS / name}.sql@{weight}" for name, weight in WEIGHTS.items()]
    result = subprocess.run(command, capture_output=True, text=True)
    require(result.returncode == 0, f"pgbench failed: {result.stderr}")
    db.run("SELECT")  # a crash of any backend would have ended this connection too

    counts = re.findall(r"^ - (\d+) transactions", result.stdout, re.MULTILINE)
    require(len(counts) == len(WEIGHTS) and "0" not in counts, "some kind of call never ran")
    print_table(
        f"{args.clients} clients for {args.seconds} s: no crash and no wrong result",
        ["Good calls", "Bad input", "Cancels"],
        [[f"{int(count):,}" for count in counts]],
    )


if __name__ == "__main__":
    main()
