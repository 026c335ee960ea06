"""Runs EA4OP, the evolutionary algorithm of Kobeaga, Merino and Lozano, as a peer."""

import hashlib
import json
import resource
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from lib.checker import flat_length, require
from lib.instances import Instance


@dataclass(frozen=True)
class PeerResult:
    prize: float
    seconds: float  # of processor time, so that other load on the machine does not count against it


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run_program(binary: Path, file: Path) -> dict[str, Any]:
    command = [str(binary.resolve()), "opt", "--seed", "1", "--op-exact", "0", str(file.resolve())]
    with tempfile.TemporaryDirectory() as directory:
        before = children_seconds()
        subprocess.run(command, cwd=directory, check=True, capture_output=True)
        seconds = children_seconds() - before
        last_report = (Path(directory) / "stats.json").read_text().splitlines()[-1]
    return {"cycle": json.loads(last_report)["sol"]["cycle"], "seconds": seconds}


def run_ea4op(binary: Path, instance: Instance, kept: Path | None) -> PeerResult:
    """It has no time limit and may take minutes, so its tours can be kept in a directory."""
    assert instance.file and instance.prizes
    digest = hashlib.sha256(binary.read_bytes() + instance.file.read_bytes()).hexdigest()
    record = kept / f"{instance.name}-{digest[:12]}.json" if kept else None
    if record and record.exists():
        result = json.loads(record.read_text())
    else:
        result = run_program(binary, instance.file)
        if record:
            record.parent.mkdir(parents=True, exist_ok=True)
            record.write_text(json.dumps(result))

    cycle = result["cycle"]
    length = flat_length([instance.points[node - 1] for node in cycle + cycle[:1]], round_legs=True)
    require(length <= instance.budget, f"{instance.name}: EA4OP's tour is over the budget")
    return PeerResult(sum(instance.prizes[node - 1] for node in set(cycle)), result["seconds"])
