\echo Use "ALTER EXTENSION orienteering UPDATE" to load this file. \quit

-- A fresh install runs the scripts of all releases in turn, so each declaration stands once.

-- These only read, and the planner passes a filter into a CTE only if nothing in it is VOLATILE.
ALTER FUNCTION orienteer_route(
    text, bigint, float8, float8, bigint, text, float8, interval, text, integer)
STABLE;
ALTER FUNCTION orienteer_fleet(
    text, text, float8, text, text, text, boolean, float8, interval, text, integer)
STABLE;
