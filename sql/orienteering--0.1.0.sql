\echo Use "CREATE EXTENSION orienteering CASCADE" to load this file. \quit

-- No function is STRICT, since NULL is the default of several arguments.

CREATE FUNCTION orienteering_support(internal) RETURNS internal
AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION orienteering_support(internal)
IS 'planner support: lets a LATERAL query over many routes run in parallel';

CREATE FUNCTION orienteer(
    points geometry[],
    root geometry,
    budget float8,
    delta float8 DEFAULT 0.1,
    finish geometry DEFAULT NULL,
    prizes float8[] DEFAULT NULL,
    time_limit interval DEFAULT NULL,
    method text DEFAULT 'auto',
    seed integer DEFAULT 0,
    round_legs boolean DEFAULT false
) RETURNS geometry
AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL SAFE
COST 100000 SUPPORT orienteering_support;
COMMENT ON FUNCTION orienteer(
    geometry[], geometry, float8, float8, geometry, float8[], interval, text, integer, boolean)
IS 'the path from the root that collects the most prize within the budget';

CREATE FUNCTION orienteer(
    points geography[],
    root geography,
    budget float8,
    delta float8 DEFAULT 0.1,
    finish geography DEFAULT NULL,
    prizes float8[] DEFAULT NULL,
    time_limit interval DEFAULT NULL,
    method text DEFAULT 'auto',
    seed integer DEFAULT 0,
    round_legs boolean DEFAULT false
) RETURNS geography
AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL SAFE
COST 100000 SUPPORT orienteering_support;
COMMENT ON FUNCTION orienteer(
    geography[], geography, float8, float8, geography, float8[], interval, text, integer, boolean)
IS 'the path from the root that collects the most prize within the budget';

CREATE FUNCTION orienteer_plan(
    points geometry[],
    root geometry,
    budget float8,
    delta float8 DEFAULT 0.1,
    finish geometry DEFAULT NULL,
    prizes float8[] DEFAULT NULL,
    time_limit interval DEFAULT NULL,
    method text DEFAULT 'auto',
    seed integer DEFAULT 0,
    round_legs boolean DEFAULT false,
    OUT path geometry,
    OUT stops integer[],
    OUT prize float8,
    OUT length float8,
    OUT upper_bound float8,
    OUT status text
) RETURNS record
AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL SAFE
COST 100000 SUPPORT orienteering_support;
COMMENT ON FUNCTION orienteer_plan(
    geometry[], geometry, float8, float8, geometry, float8[], interval, text, integer, boolean)
IS 'the path that collects the most prize within the budget, with its stops and a proven bound';

CREATE FUNCTION orienteer_plan(
    points geography[],
    root geography,
    budget float8,
    delta float8 DEFAULT 0.1,
    finish geography DEFAULT NULL,
    prizes float8[] DEFAULT NULL,
    time_limit interval DEFAULT NULL,
    method text DEFAULT 'auto',
    seed integer DEFAULT 0,
    round_legs boolean DEFAULT false,
    OUT path geography,
    OUT stops integer[],
    OUT prize float8,
    OUT length float8,
    OUT upper_bound float8,
    OUT status text
) RETURNS record
AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL SAFE
COST 100000 SUPPORT orienteering_support;
COMMENT ON FUNCTION orienteer_plan(
    geography[], geography, float8, float8, geography, float8[], interval, text, integer, boolean)
IS 'the path that collects the most prize within the budget, with its stops and a proven bound';

CREATE FUNCTION orienteer_plan(
    points float8[],
    root float8[],
    budget float8,
    delta float8 DEFAULT 0.1,
    finish float8[] DEFAULT NULL,
    prizes float8[] DEFAULT NULL,
    time_limit interval DEFAULT NULL,
    method text DEFAULT 'auto',
    seed integer DEFAULT 0,
    round_legs boolean DEFAULT false,
    OUT path float8[],
    OUT stops integer[],
    OUT prize float8,
    OUT length float8,
    OUT upper_bound float8,
    OUT status text
) RETURNS record
AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL SAFE
COST 100000 SUPPORT orienteering_support;
COMMENT ON FUNCTION orienteer_plan(
    float8[], float8[], float8, float8, float8[], float8[], interval, text, integer, boolean)
IS 'the path that collects the most prize within the budget, with its stops and a proven bound';

CREATE FUNCTION orienteer_ktsp(
    points geometry[],
    root geometry,
    k integer,
    delta float8 DEFAULT 0.1,
    finish geometry DEFAULT NULL,
    time_limit interval DEFAULT NULL,
    method text DEFAULT 'auto',
    seed integer DEFAULT 0,
    OUT path geometry,
    OUT stops integer[],
    OUT length float8,
    OUT lower_bound float8,
    OUT status text
) RETURNS record
AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL SAFE
COST 100000 SUPPORT orienteering_support;
COMMENT ON FUNCTION orienteer_ktsp(
    geometry[], geometry, integer, float8, geometry, interval, text, integer)
IS 'the shortest path from the root that visits k points, with a proven bound';

CREATE FUNCTION orienteer_ktsp(
    points geography[],
    root geography,
    k integer,
    delta float8 DEFAULT 0.1,
    finish geography DEFAULT NULL,
    time_limit interval DEFAULT NULL,
    method text DEFAULT 'auto',
    seed integer DEFAULT 0,
    OUT path geography,
    OUT stops integer[],
    OUT length float8,
    OUT lower_bound float8,
    OUT status text
) RETURNS record
AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL SAFE
COST 100000 SUPPORT orienteering_support;
COMMENT ON FUNCTION orienteer_ktsp(
    geography[], geography, integer, float8, geography, interval, text, integer)
IS 'the shortest path from the root that visits k points, with a proven bound';

CREATE FUNCTION orienteer_ktsp(
    points float8[],
    root float8[],
    k integer,
    delta float8 DEFAULT 0.1,
    finish float8[] DEFAULT NULL,
    time_limit interval DEFAULT NULL,
    method text DEFAULT 'auto',
    seed integer DEFAULT 0,
    OUT path float8[],
    OUT stops integer[],
    OUT length float8,
    OUT lower_bound float8,
    OUT status text
) RETURNS record
AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL SAFE
COST 100000 SUPPORT orienteering_support;
COMMENT ON FUNCTION orienteer_ktsp(
    float8[], float8[], integer, float8, float8[], interval, text, integer)
IS 'the shortest path from the root that visits k points, with a proven bound';

CREATE FUNCTION orienteer_mktsp(
    points geometry[],
    roots geometry[],
    finishes geometry[],
    k integer,
    delta float8 DEFAULT 0.1,
    time_limit interval DEFAULT NULL,
    method text DEFAULT 'auto',
    seed integer DEFAULT 0
) RETURNS TABLE (
    path_id integer, path geometry, stops integer[], length float8, lower_bound float8,
    status text
)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL SAFE
COST 100000 ROWS 5 SUPPORT orienteering_support;
COMMENT ON FUNCTION orienteer_mktsp(
    geometry[], geometry[], geometry[], integer, float8, interval, text, integer)
IS 'the shortest paths from roots to finishes that visit k points in all, with a proven bound';

CREATE FUNCTION orienteer_mktsp(
    points geography[],
    roots geography[],
    finishes geography[],
    k integer,
    delta float8 DEFAULT 0.1,
    time_limit interval DEFAULT NULL,
    method text DEFAULT 'auto',
    seed integer DEFAULT 0
) RETURNS TABLE (
    path_id integer, path geography, stops integer[], length float8, lower_bound float8,
    status text
)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL SAFE
COST 100000 ROWS 5 SUPPORT orienteering_support;
COMMENT ON FUNCTION orienteer_mktsp(
    geography[], geography[], geography[], integer, float8, interval, text, integer)
IS 'the shortest paths from roots to finishes that visit k points in all, with a proven bound';

CREATE FUNCTION orienteer_mktsp(
    points float8[],
    roots float8[],
    finishes float8[],
    k integer,
    delta float8 DEFAULT 0.1,
    time_limit interval DEFAULT NULL,
    method text DEFAULT 'auto',
    seed integer DEFAULT 0
) RETURNS TABLE (
    path_id integer, path float8[], stops integer[], length float8, lower_bound float8,
    status text
)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL SAFE
COST 100000 ROWS 5 SUPPORT orienteering_support;
COMMENT ON FUNCTION orienteer_mktsp(
    float8[], float8[], float8[], integer, float8, interval, text, integer)
IS 'the shortest paths from roots to finishes that visit k points in all, with a proven bound';

-- The support function withholds a parallel plan unless the caller's queries look safe in one.
CREATE FUNCTION orienteer_route(
    stops_sql text,
    start_id bigint,
    budget float8,
    delta float8 DEFAULT 0.1,
    end_id bigint DEFAULT NULL,
    costs_sql text DEFAULT NULL,
    speed float8 DEFAULT 1,
    time_limit interval DEFAULT NULL,
    method text DEFAULT 'auto',
    seed integer DEFAULT 0
) RETURNS TABLE (
    seq integer, id bigint, geom geometry, cost float8, agg_cost float8,
    prize float8, agg_prize float8, upper_bound float8, status text
)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL SAFE
COST 100000 ROWS 50 SUPPORT orienteering_support;
COMMENT ON FUNCTION orienteer_route(
    text, bigint, float8, float8, bigint, text, float8, interval, text, integer)
IS 'the best route through the stops of a query, one row a visit';
