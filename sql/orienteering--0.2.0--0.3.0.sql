\echo Use "ALTER EXTENSION orienteering UPDATE" to load this file. \quit

-- A fresh install runs the scripts of all releases in turn, so each declaration stands once.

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
AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL SAFE
COST 500;
COMMENT ON FUNCTION orienteer_hours(text, tstzrange, interval, date[])
IS 'the instants at which a visit can start, within OpenStreetMap''s opening hours';
