"""Imports an OpenStreetMap extract into the server that bench/run starts."""

import os
import subprocess
from pathlib import Path

STYLE = Path(__file__).resolve().parents[2] / "src/osm2pgsql/orienteering.lua"


def import_extract(path: Path) -> None:
    options = ["--log-level=error", "--log-progress=false", "-d", os.environ["PGDATABASE"]]
    subprocess.run(["osm2pgsql", *options, "-O", "flex", "-S", str(STYLE), str(path)], check=True)
