\echo Use "ALTER EXTENSION orienteering UPDATE" to load this file. \quit

-- A fresh install runs the scripts of all releases in turn, so each declaration stands once.

-- A script finds a type in the extension's schema before it looks in that of PostGIS. Such a
-- type may have been made since the last script checked for one.
DO $$
DECLARE
    impostor regtype;
BEGIN
    SELECT pg_type.oid INTO impostor
    FROM pg_catalog.pg_type, pg_catalog.pg_extension
    WHERE pg_type.oid IN ('geometry'::regtype::oid, 'geography'::regtype::oid)
      AND extname = 'postgis' AND typnamespace <> extnamespace;
    IF FOUND THEN
        RAISE EXCEPTION 'the table or type "%" in schema "%" hides the PostGIS type of that name',
                        impostor, current_schema
        USING ERRCODE = 'duplicate_object',
              HINT = 'Rename it, or create the extension in another schema, such as that of PostGIS.';
    END IF;
END
$$;

-- These only read, and the planner passes a filter into a CTE only if nothing in it is VOLATILE.
ALTER FUNCTION orienteer_route(
    text, bigint, float8, float8, bigint, text, float8, interval, text, integer)
STABLE;
ALTER FUNCTION orienteer_fleet(
    text, text, float8, text, text, text, boolean, float8, interval, text, integer)
STABLE;

-- It is STABLE, and not IMMUTABLE, because it reads the TimeZone setting.
CREATE FUNCTION orienteer_hours(
    hours text,
    during tstzrange,
    service interval DEFAULT '0',
    holidays date[] DEFAULT NULL
) RETURNS tstzmultirange
AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL RESTRICTED
COST 500;
COMMENT ON FUNCTION orienteer_hours(text, tstzrange, interval, date[])
IS 'the instants at which a visit can start, within OpenStreetMap''s opening hours';

CREATE FUNCTION orienteer_dispatch(
    stops_sql text,
    vehicles_sql text,
    delta float8 DEFAULT 0.1,
    costs_sql text DEFAULT NULL,
    edges_sql text DEFAULT NULL,
    plan_sql text DEFAULT NULL,
    skipped boolean DEFAULT false,
    snap_within float8 DEFAULT 500,
    time_limit interval DEFAULT NULL,
    method text DEFAULT 'auto',
    seed integer DEFAULT 0
) RETURNS TABLE (
    vehicle_id bigint, seq integer, kind text, id bigint, geom geometry, leg geometry,
    edges bigint[], distance float8,
    travel_time float8, arrival float8, waiting_time float8, service_time float8, departure float8,
    arrival_at timestamptz, departure_at timestamptz, load float8[], prize float8, cost float8,
    total_prize float8, total_cost float8, gap float8, status text, reason text
)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL UNSAFE
COST 100000 ROWS 100;
COMMENT ON FUNCTION orienteer_dispatch(
    text, text, float8, text, text, text, boolean, float8, interval, text, integer)
IS 'the cheapest timetables for vehicles whose use, distance and hours cost money, one row an event';

CREATE FUNCTION orienteer_cover(
    edges_sql text,
    root geometry,
    budget float8,
    delta float8 DEFAULT 0.1,
    finish geometry DEFAULT NULL,
    snap_within float8 DEFAULT 500,
    time_limit interval DEFAULT NULL,
    method text DEFAULT 'auto',
    seed integer DEFAULT 0,
    OUT path geometry,
    OUT edges bigint[],
    OUT covered geometry,
    OUT prize float8,
    OUT cost float8,
    OUT upper_bound float8,
    OUT status text
) RETURNS record
AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL UNSAFE
COST 100000;
COMMENT ON FUNCTION orienteer_cover(
    text, geometry, float8, float8, geometry, float8, interval, text, integer)
IS 'the line that covers the most valuable streets within the budget, with a proven bound';
