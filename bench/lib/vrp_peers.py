"""Runs other solvers on a vehicle routing instance. Their plans pass the same check as ours."""

import importlib
import json
import math
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

from lib.vrplib import UNITS, Routes, Vrp, plan_cost

# Its speed is measured on so many iterations, as it has no time limit of its own.
SISR_TRIAL_ITERATIONS = 30_000


def run_sisr(program: Path, vrp: Vrp, seconds: float) -> float:
    """The CVRP solver of Pajerský, Sobotka and Rudová, with the settings of the paper on SISR."""
    settings = {
        "initial_temperature": 100.0,
        "final_temperature": 1.0,
        "weights": [4, 4, 2, 1],
        "max_cardinality": 10,
        "average_removed": 10,
        "split_procedure_choice_probability": 0.5,
        "split_string_removal_parameter": 0.01,
        "recreate_blink_rate": 0.01,
    }

    def run(iterations: float) -> tuple[Any, float]:
        with tempfile.TemporaryDirectory() as folder:
            config, output = Path(folder, "config.json"), Path(folder, "output.json")
            config.write_text(json.dumps({**settings, "iterations": round(iterations)}))
            command = [str(program), "--instance", str(vrp.file), "--configuration", str(config)]
            began = time.perf_counter()
            subprocess.run([*command, "--output-json", output], check=True, capture_output=True)
            return json.loads(output.read_text()), time.perf_counter() - began

    setting_up = run(1)[1]
    result, _ = run(seconds * SISR_TRIAL_ITERATIONS / (run(SISR_TRIAL_ITERATIONS)[1] - setting_up))
    routes = [[stop["Location"] for stop in route["Stops"][1:-1]] for route in result["Routes"]]
    return plan_cost(vrp, dict(enumerate(filter(None, routes))))


def run_pyvrp(folder: Path, vrp: Vrp, seconds: float) -> float:
    """PyVRP, by Wouda, Lan and Kool, with its default settings. Reading the file is not timed."""
    if str(folder) not in sys.path:
        sys.path.append(str(folder))
    pyvrp: Any = importlib.import_module("pyvrp")
    stop: Any = importlib.import_module("pyvrp.stop")
    data = pyvrp.read(vrp.file, {1: "round", 10: "dimacs", 1000: "exact"}[UNITS[vrp.family][0]])
    if data.num_vehicle_types == 1:
        data = data.replace(
            vehicle_types=[data.vehicle_type(0).replace(num_available=len(vrp.vans))]
        )
    best = pyvrp.solve(data, stop.MaxRuntime(seconds), seed=1, collect_stats=False).best
    if not best.is_feasible():
        return math.inf

    # It scales loads like lengths. In these instances, depot and capacity tell the type of a van.
    routes: Routes = {}
    for route in best.routes():
        kind = data.vehicle_type(route.vehicle_type())
        visits = [vrp.depots + visit.idx for visit in route if visit.is_client()]
        number = next(
            number
            for number, van in enumerate(vrp.vans)
            if number not in routes
            and van.depot == kind.start_depot
            and van.capacity * UNITS[vrp.family][0] == kind.capacity[0]
            and (van.allowed is None or van.allowed >= set(visits))
        )
        routes[number] = visits
    return plan_cost(vrp, routes)
