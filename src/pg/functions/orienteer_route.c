/* orienteer_route: stops from a query in, one row for each visit out. */
#include "postgres.h"

#include "pg/input/options.h"
#include "pg/input/place_notices.h"
#include "pg/results.h"
#include "pg/route/trip.h"

enum {
    ARG_STOPS_SQL,
    ARG_START_ID,
    ARG_BUDGET,
    ARG_DELTA,
    ARG_END_ID,
    ARG_COSTS_SQL,
    ARG_SPEED,
    ARG_TIME_LIMIT
};

static Datum return_visits(Call *call)
{
    FunctionCallInfo fcinfo = call->fcinfo;
    Vehicle *vehicle = call->problem.vehicles;
    Trip trip = {.call = call,
                 .stops_sql = options_read_text(fcinfo, ARG_STOPS_SQL),
                 .costs_sql = options_read_text(fcinfo, ARG_COSTS_SQL),
                 .start_id = PG_GETARG_INT64(ARG_START_ID),
                 .geometry_type = trip_begin_rows(fcinfo)};
    vehicle->budget = options_read_budget(fcinfo, ARG_BUDGET);
    vehicle->speed = PG_ARGISNULL(ARG_SPEED)
                         ? 1
                         : checked_speed(PG_GETARG_FLOAT8(ARG_SPEED), (Label){.name = "speed"});
    vehicle->free_finish = PG_ARGISNULL(ARG_END_ID);
    trip.end_id = vehicle->free_finish ? trip.start_id : PG_GETARG_INT64(ARG_END_ID);

    trip_read(&trip);
    call->options.handover_ticks = problem_leg_ticks(&call->problem) + TRIP_ROW_TICKS;
    call_solve(call);
    if (!trip.costs_sql)
        place_notices(call, &trip.stops.format);
    trip_write_rows(&trip);
    return (Datum)0;
}

PGDLLEXPORT PG_FUNCTION_INFO_V1(orienteer_route);
Datum orienteer_route(PG_FUNCTION_ARGS)
{
    if (!PG_ARGISNULL(ARG_STOPS_SQL) && !PG_ARGISNULL(ARG_START_ID) && !PG_ARGISNULL(ARG_BUDGET))
        return call_run(fcinfo, (OptionPositions){ARG_DELTA, ARG_TIME_LIMIT}, return_visits);
    result_begin_rows(fcinfo);
    return (Datum)0;
}
