"""Runs the benchmarks that the docs name, and writes their tables into the docs.

A table of measured figures stands under a comment that names its title and its command:

    <!-- Table "The curve" of: bench/run curve DATA/places -->

DATA stands for the data directory. A command with $NAME in it needs a peer, and is skipped unless
that variable is set. Each command runs once, however many tables it prints.
"""

import argparse
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

from lib.report import progress

ROOT = Path(__file__).resolve().parents[2]
TABLE = re.compile(
    r'(?P<marker><!-- Table "(?P<title>[^"\n]+)" of: (?P<command>bench/run [^\n]+?) -->\n\n)'
    r"(?:\|.*\n)*"
)


def pages() -> list[Path]:
    return sorted(ROOT.glob("docs/**/*.md"))


def commands() -> list[str]:
    found = (table["command"] for page in pages() for table in TABLE.finditer(page.read_text()))
    return list(dict.fromkeys(found))


def run(command: str, data: Path) -> dict[str, str]:
    """Returns the tables that the command prints, by title."""
    words = [
        re.sub(r"^DATA\b", lambda _: str(data), os.path.expandvars(word))
        for word in shlex.split(command)
    ]
    output = subprocess.run(words, cwd=ROOT, check=True, text=True, stdout=subprocess.PIPE).stdout
    return dict(re.findall(r"^(.+)\n\n((?:\|.*\n)+)", output, re.MULTILINE))


def write_tables(command: str, tables: dict[str, str]) -> None:
    def replace(table: re.Match[str]) -> str:
        if table["command"] != command:
            return table[0]
        if table["title"] not in tables:
            sys.exit(f'{command} printed no table "{table["title"]}"')
        return table["marker"] + tables[table["title"]]

    for page in pages():
        old = page.read_text()
        new = TABLE.sub(replace, old)
        if new != old:
            page.write_text(new)


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="bench/update-docs",
        description=__doc__,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("data", type=Path, help="the data directory")
    parser.add_argument("pattern", nargs="?", default="", help="run only commands that match this")
    parser.add_argument("--list", action="store_true", help="print the commands, and run none")
    args = parser.parse_args()

    failed = []
    for command in filter(re.compile(args.pattern).search, commands()):
        if args.list:
            print(command)
        elif any(name not in os.environ for name in re.findall(r"\$(\w+)", command)):
            progress(f"Skipped, as its peer is not given: {command}")
        else:
            progress(f"Running: {command}")
            try:
                write_tables(command, run(command, args.data.resolve()))
            except subprocess.CalledProcessError:
                failed.append(command)
    if failed:
        sys.exit("These failed, and their tables are unchanged:\n" + "\n".join(failed))


if __name__ == "__main__":
    main()
