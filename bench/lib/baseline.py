"""What one writes without a solver: a recursive query that walks to the nearest new point."""

from lib.database import ELAPSED, Database
from lib.instances import Instance

WALK = f"""
    WITH RECURSIVE walk (here, length, prize, seen) AS (
        SELECT root, 0::float8, 0::float8, ARRAY[]::integer[] FROM instance
        UNION ALL
        SELECT geom, length + leg, walk.prize + next.prize, seen || id
        FROM walk, instance,
             LATERAL (SELECT * FROM site WHERE id <> ALL (seen)
                      ORDER BY geom <-> here LIMIT 1) AS next,
             ST_Distance(here, geom) AS leg
        WHERE length + leg + coalesce(ST_Distance(geom, finish), 0) <= budget
    )
    SELECT max(prize), {ELAPSED} FROM walk
"""


def nearest_neighbour(db: Database, instance: Instance) -> tuple[float, float]:
    """The walk's prize and seconds. It has a spatial index, whose making is not timed."""
    db.load(instance)
    db.run("CREATE INDEX IF NOT EXISTS site_geom ON site USING gist (geom)")
    prize, seconds = db.run(WALK)[0]
    return prize, seconds
