"""Runs the tourist's day and the van's day of docs/streets.md on an extract, and draws them."""

import argparse
import re
from pathlib import Path
from typing import Iterator

from lib.database import Database
from lib.extracts import import_extract
from lib.report import print_table

PAGE = Path(__file__).resolve().parents[1] / "docs/streets.md"

# The side of each map, and the margin round it, in pixels.
SIDE = 470
MARGIN = 12

# Makes on_map(), which moves a shape into a square with the route in its middle.
FRAME = f"""
    DROP TABLE IF EXISTS frame;
    CREATE TABLE frame AS
    SELECT ST_Expand(ST_Centroid(box), side / 2) AS box, {SIDE} / side AS scale
    FROM (SELECT ST_Envelope(ST_Transform(ST_Collect(leg), 3857)) AS box FROM %s) AS route,
         greatest(ST_XMax(box) - ST_XMin(box), ST_YMax(box) - ST_YMin(box)) AS extent,
         LATERAL (VALUES (1.15 * extent)) AS square(side);
    CREATE OR REPLACE FUNCTION on_map(shape geometry) RETURNS geometry LANGUAGE sql AS $$
        SELECT ST_TransScale(ST_Intersection(ST_Transform(shape, 3857), box),
                             -ST_XMin(box), -ST_YMax(box), scale, scale) FROM frame $$
"""

LINES = """
    SELECT string_agg(ST_AsSVG(ST_Simplify(ST_SnapToGrid(line, 0.5), 0.5), 1, 1), '')
    FROM %s, ST_Dump(ST_CollectionExtract(on_map(%s), 2)) AS part, ST_Force2D(part.geom) AS line
"""

STOPS = """
    SELECT round(ST_X(spot)), round(-ST_Y(spot)), seq - 1
    FROM %s, on_map(geom) AS spot WHERE kind IN ('start', 'visit') ORDER BY seq DESC
"""


def run_section(database: Database, title: str, header: list[str]) -> None:
    section = PAGE.read_text().split(f"## {title}\n")[1]
    sql = re.findall(r"```sql\n(.*?)```", section, re.DOTALL)[0]
    rows = [[cell_text(cell) for cell in row] for row in database.run(sql)]
    print_table(title, header, rows)


def cell_text(cell: object) -> str:
    text = f"{cell:,.0f}" if isinstance(cell, float) else str(cell or "")
    return " ".join(text.replace("|", "\\|").split())


def draw_map(database: Database, route: str, streets: str, colour: str) -> Iterator[str]:
    database.run(FRAME % route)
    yield f'<rect width="{SIDE}" height="{SIDE}" fill="#fff"/>'
    path = database.value(LINES % (f"{streets} AS street", "street.geom"))
    yield f'<path d="{path}" fill="none" stroke="#c8d0d8"/>'
    path = database.value(LINES % (route, "leg"))
    yield f'<path d="{path}" fill="none" stroke="{colour}" stroke-width="2.5"/>'
    for x, y, number in database.run(STOPS % route):
        fill = colour if number else "#1f2328"
        yield f'<circle cx="{x:g}" cy="{y:g}" r="8" fill="{fill}" stroke="#fff"/>'
        yield f'<text x="{x:g}" y="{y + 3.5:g}" font-size="10" fill="#fff">{number or "S"}</text>'


def draw(database: Database) -> Iterator[str]:
    width, height = 2 * SIDE + 3 * MARGIN, SIDE + 56
    yield (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}"'
        ' font-family="Helvetica, Arial, sans-serif" font-size="13" text-anchor="middle"'
        ' stroke-linejoin="round">'
    )
    yield '<rect width="100%" height="100%" rx="8" fill="#f6f8fa"/>'
    maps = [
        ("A tourist's day, on foot", "tour", "street_foot", "#0969da"),
        ("A van's day", "delivery", "street_car", "#bc4c00"),
    ]
    for index, (title, route, streets, colour) in enumerate(maps):
        yield f'<g transform="translate({MARGIN + index * (SIDE + MARGIN)} 32)">'
        yield f'<text x="{SIDE / 2:g}" y="-11">{title}</text>'
        yield from draw_map(database, route, streets, colour)
        yield "</g>"
    yield (
        f'<text x="{width - MARGIN}" y="{height - 8}" font-size="11" text-anchor="end">'
        "© OpenStreetMap contributors</text></svg>"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("extract", type=Path)
    parser.add_argument("--picture", type=Path, help="write the maps to this SVG file")
    arguments = parser.parse_args()

    import_extract(arguments.extract)
    database = Database()
    run_section(database, "A tourist's day", ["starts", "name", "opening_hours"])
    run_section(database, "A van's day", ["visits", "metres", "minutes_driving"])
    if arguments.picture:
        arguments.picture.write_text("\n".join(draw(database)) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
