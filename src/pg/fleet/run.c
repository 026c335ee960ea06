/* The course of a call of orienteer_fleet or orienteer_dispatch, from its arguments to its rows. */
#include "postgres.h"

#include "pg/fleet/fleet.h"
#include "pg/input/options.h"
#include "pg/input/place_notices.h"
#include "pg/input/speed_notices.h"
#include "pg/results.h"
#include "pg/streets.h"

/* The work of making a row, and of passing it through a temporary file. */
#define VISIT_ROW_TICKS 2500
#define SKIPPED_ROW_TICKS 1200

/*
 * The effort for telling which stops are not worth it: without a time limit, and as a share of
 * one.
 */
#define WORTH_SECONDS 3.0
#define WORTH_SHARE 0.05

enum {
    ARG_STOPS_SQL,
    ARG_VEHICLES_SQL,
    ARG_DELTA,
    ARG_COSTS_SQL,
    ARG_EDGES_SQL,
    ARG_PLAN_SQL,
    ARG_SKIPPED,
    ARG_SNAP_WITHIN,
    ARG_TIME_LIMIT
};

static void choose_travel(Fleet *fleet)
{
    FunctionCallInfo fcinfo = fleet->call->fcinfo;
    if (!PG_ARGISNULL(ARG_COSTS_SQL) && !PG_ARGISNULL(ARG_EDGES_SQL))
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("costs_sql and edges_sql cannot both be given"));
    bool on_streets = !PG_ARGISNULL(ARG_EDGES_SQL);
    fleet->travel_sql = options_read_text(fcinfo, on_streets ? ARG_EDGES_SQL : ARG_COSTS_SQL);
    fleet->travel = on_streets          ? &street_travel
                    : fleet->travel_sql ? &matrix_travel
                                        : &straight_travel;
    fleet->snap_within = streets_read_snap_within(fcinfo, ARG_SNAP_WITHIN);
}

static bool has_choices(const Fleet *fleet)
{
    return fleet->vehicle_count > 0 && problem_site_count(&fleet->call->problem) > 0 &&
           !fleet->stranded;
}

static void measure(Fleet *fleet)
{
    fleet->travel->measure(fleet);
    fleet_drop_late_windows(fleet);
    bool in_seconds = fleet->instants.in_seconds.column || fleet->stops.in_seconds;
    speed_notices(&fleet->stops, fleet->stop_of, in_seconds);
    if (fleet->travel->has_lengths)
        place_notice_fleet_in_degrees(fleet->call, &fleet->stops.format, in_seconds);
}

static void read_problem(Fleet *fleet)
{
    FunctionCallInfo fcinfo = fleet->call->fcinfo;
    fleet->stops.with_matrix = fleet->travel->uses_vertices;
    fleet_read_vehicles(fleet, options_read_text(fcinfo, ARG_VEHICLES_SQL));
    fleet_read_stops(fleet, options_read_text(fcinfo, ARG_STOPS_SQL));
    fleet_number_nodes(fleet);
    fleet_set_sites(fleet);
    fleet_set_times(fleet);
    fleet_input_notices(fleet);
    call_free(fleet->call, fleet->instants.periods);
    fleet->instants.periods = NULL;
    if (!PG_ARGISNULL(ARG_PLAN_SQL))
        fleet_read_plan(fleet, options_read_text(fcinfo, ARG_PLAN_SQL));
    if (has_choices(fleet))
        measure(fleet);
}

/*
 * The rows of skipped stops count against a time limit too, so their work comes before the solve.
 */
static void keep_time_for_skipped(Fleet *fleet)
{
    Call *call = fleet->call;
    double worth_seconds = WORTH_SECONDS;
    if (fleet->with_skipped && call->deadline < NO_DEADLINE) {
        for (int site = problem_first_site(&call->problem); site < call->problem.node_count; site++)
            fleet_obstacle(fleet, site);
        worth_seconds =
            fleet_is_dispatch(fleet) ? fmin(WORTH_SECONDS, WORTH_SHARE * call->deadline) : 0;
        call->deadline -=
            worth_seconds + fleet->stops.count * (SKIPPED_ROW_TICKS / TICKS_PER_SECOND);
    }
    fleet->worth_ticks = (uint64_t)(worth_seconds * TICKS_PER_SECOND);
}

static void find_plan(Fleet *fleet)
{
    Call *call = fleet->call;
    if (!has_choices(fleet)) {
        fleet->has_plan = fleet_is_dispatch(fleet) || (!call->problem.required && !fleet->stranded);
        call->answer = (Answer){.status = fleet->has_plan ? STATUS_OPTIMAL : STATUS_INFEASIBLE,
                                .unreachable = -1};
        return;
    }
    keep_time_for_skipped(fleet);
    if (fleet->travel->solve)
        fleet->travel->solve(fleet);
    else
        call_solve(call);
    fleet->has_plan = call->answer.solution.count > 0;
}

static Datum return_timetables(Call *call, Goal goal)
{
    FunctionCallInfo fcinfo = call->fcinfo;
    Fleet fleet = {.call = call,
                   .with_skipped = !PG_ARGISNULL(ARG_SKIPPED) && PG_GETARG_BOOL(ARG_SKIPPED),
                   .stops = {.call = call, .geometry_type = fleet_begin_rows(fcinfo)},
                   .instants = instants_new(call)};
    if (call->options.method != METHOD_AUTO && call->options.method != METHOD_SEARCH)
        ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("method \"%s\" does not take fleets; use method \"auto\"",
                       method_name(call->options.method)));
    call->options.handover_ticks = VISIT_ROW_TICKS;
    call->problem.goal = goal;
    choose_travel(&fleet);
    read_problem(&fleet);
    find_plan(&fleet);
    fleet_plan_notices(&fleet);
    if (fleet.has_plan)
        fleet_write_rows(&fleet);
    return (Datum)0;
}

static Datum plan_for_prize(Call *call)
{
    return return_timetables(call, GOAL_PRIZE);
}

static Datum plan_for_profit(Call *call)
{
    return return_timetables(call, GOAL_PROFIT);
}

Datum fleet_call(FunctionCallInfo fcinfo, Goal goal)
{
    if (!PG_ARGISNULL(ARG_STOPS_SQL) && !PG_ARGISNULL(ARG_VEHICLES_SQL))
        return call_run(fcinfo, (OptionPositions){ARG_DELTA, ARG_TIME_LIMIT},
                        goal == GOAL_PROFIT ? plan_for_profit : plan_for_prize);
    result_begin_rows(fcinfo);
    return (Datum)0;
}
