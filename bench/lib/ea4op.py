"""Runs EA4OP, the evolutionary algorithm of Kobeaga, Merino and Lozano, as a peer."""

import json
import resource
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from lib.checker import flat_length, require
from lib.instances import Instance


@dataclass(frozen=True)
class PeerResult:
    prize: float
    seconds: float  # of processor time, so that other load on the machine does not count against it


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run_ea4op(binary: Path, instance: Instance) -> PeerResult:
    assert instance.file and instance.prizes
    command = [binary.resolve(), "opt", "--seed", "1", "--op-exact", "0", instance.file.resolve()]
    with tempfile.TemporaryDirectory() as directory:
        before = children_seconds()
        subprocess.run(list(map(str, command)), cwd=directory, check=True, capture_output=True)
        seconds = children_seconds() - before
        last_report = (Path(directory) / "stats.json").read_text().splitlines()[-1]

    cycle = json.loads(last_report)["sol"]["cycle"]
    length = flat_length([instance.points[node - 1] for node in cycle + cycle[:1]], round_legs=True)
    require(length <= instance.budget, f"{instance.name}: EA4OP's tour is over the budget")
    return PeerResult(sum(instance.prizes[node - 1] for node in set(cycle)), seconds)
