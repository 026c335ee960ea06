/* The rows of a fleet's stops_sql. */
#include "postgres.h"

#include "miscadmin.h"

#include "pg/fleet/fleet.h"
#include "pg/fleet/groups.h"
#include "pg/fleet/skills.h"

/* Services that are shorter than this on average, in plain numbers, are probably minutes. */
#define LEAST_SERVICE_SECONDS 100

enum {
    STOP_TW_OPEN = STOP_COLUMNS,
    STOP_TW_CLOSE,
    STOP_WINDOWS,
    STOP_DEMAND,
    STOP_GROUP_ID,
    STOP_VEHICLES,
    FLEET_STOP_COLUMNS
};

static const Slip slips[] = {
    STOP_SLIPS,
    {OPEN_SLIPS " open start_time", "tw_open windows", NULL},
    {CLOSE_SLIPS " close end_time", "tw_close windows", NULL},
    {WINDOWS_SLIPS " hours opening_hours", "windows tw_open tw_close",
     "Give it as a range or multirange named \"windows\"."},
    {DEMAND_SLIPS, "demand", NULL},
    {"pickup pickups pickup_amount pickup_id delivery_id p_id d_id", NULL,
     "A load only grows along a route. Give what the stop adds to it as \"demand\"."},
    {"group groups groupid", "group_id", NULL},
    {SKILL_SLIPS, "vehicles",
     "Give the ids of the vehicles that may visit as an array named \"vehicles\"."},
    {0}};

typedef struct {
    Fleet *fleet;
    Rows rows;
    Groups groups;
} Reader;

static int read_demand(Fleet *fleet, const UserQuery *query)
{
    Loads demand = {0};
    loads_read_demand(&fleet->loads, query, STOP_DEMAND, demand);
    bool is_nothing = true;
    for (int kind = 0; kind < fleet->loads.count; kind++)
        is_nothing &= demand[kind] == 0;
    if (is_nothing)
        return NO_DEMAND;
    int first = fleet->demand_count;
    fleet->demand_count += fleet->loads.count;
    CALL_RESERVE(fleet->call, fleet->demands, fleet->demand_capacity, fleet->demand_count);
    memcpy(fleet->demands + first, demand, fleet->loads.count * sizeof(double));
    return first;
}

static void take_periods(Instants *instants, const UserQuery *query, FleetStop *stop)
{
    Period period = instants_read_period(instants, query, STOP_TW_OPEN, STOP_TW_CLOSE);
    bool has_period = period.open.kind != INSTANT_NONE || period.close.kind != INSTANT_NONE;
    bool has_ranges = !query_is_null(query, STOP_WINDOWS);
    if (has_period && has_ranges)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("stop %lld has both \"windows\" and \"%s\"", (long long)stop->base.id,
                       period.open.kind != INSTANT_NONE ? "tw_open" : "tw_close"),
                errhint("Make one of them NULL."));
    stop->has_periods = has_period || has_ranges;
    if (stop->has_periods)
        stop->periods = has_ranges ? instants_read_ranges(instants, query, STOP_WINDOWS)
                                   : instants_keep(instants, period);
}

/* Only orienteer_fleet gives each stop a prize of 1 where there is no such column. */
static void take_defaults(Fleet *fleet, const UserQuery *query, Stop *stop)
{
    bool has_prizes = query_has(query, STOP_PRIZE);
    if (query_is_null(query, STOP_PRIZE) && (has_prizes || fleet_is_dispatch(fleet)))
        stop->prize = 0;
    fleet->requires_all =
        fleet_is_dispatch(fleet) && !has_prizes && !query_has(query, STOP_REQUIRED);
    stop->required |= fleet->requires_all;
}

static void take_stop(const UserQuery *query, void *context)
{
    Reader *reader = context;
    Fleet *fleet = reader->fleet;
    FleetStop *stop = rows_add(&reader->rows, query);
    stops_take(&fleet->stops, query, &stop->base);
    take_defaults(fleet, query, &stop->base);
    instants_see_duration(&fleet->instants, query, STOP_SERVICE, LEAST_SERVICE_SECONDS);
    take_periods(&fleet->instants, query, stop);
    stop->has_place = fleet->travel->uses_vertices ? !stop->base.vid_is_null : stop->base.has_geom;
    stop->node = NO_NODE;
    stop->demand = query_is_null(query, STOP_DEMAND) ? NO_DEMAND : read_demand(fleet, query);
    stop->group = groups_read(&reader->groups, query, STOP_GROUP_ID);
    stop->skill = query_is_null(query, STOP_VEHICLES) ? ANY_VEHICLE
                                                      : skills_read(fleet, query, STOP_VEHICLES);
}

static void join_equal_groups(Fleet *fleet, Groups *groups)
{
    fleet->group_count = groups->spellings.count;
    int *group_of = groups_finish(groups);
    for (int i = 0; fleet->group_count > 0 && i < fleet->stops.count; i++) {
        FleetStop *stop = fleet_stop(fleet, i);
        stop->group = stop->group == NO_GROUP ? NO_GROUP : group_of[stop->group];
        CHECK_FOR_INTERRUPTS();
    }
    call_free(fleet->call, group_of);
}

void fleet_read_stops(Fleet *fleet, const char *sql)
{
    Call *call = fleet->call;
    Column columns[FLEET_STOP_COLUMNS] = {
        [STOP_TW_OPEN] = {.name = "tw_open", .holds = COLUMN_INSTANT},
        [STOP_TW_CLOSE] = {.name = "tw_close", .holds = COLUMN_INSTANT},
        [STOP_WINDOWS] = {.name = "windows", .holds = COLUMN_WINDOWS},
        [STOP_DEMAND] = {.name = "demand", .holds = COLUMN_LOADS},
        [STOP_GROUP_ID] = {.name = "group_id", .holds = COLUMN_ANY},
        [STOP_VEHICLES] = {.name = "vehicles", .holds = COLUMN_INTEGERS}};
    Reader reader = {fleet,
                     {.call = call, .size = sizeof(FleetStop), .limit = MAX_FLEET_STOPS},
                     {.spellings = {.call = call}}};
    UserQuery query = stops_query(&fleet->stops, columns, FLEET_STOP_COLUMNS);
    query.slips = slips;
    query.other_columns = fleet_is_dispatch(fleet) ? OTHERS_REFUSED : OTHERS_PARTLY_RESERVED;
    query.take_row = take_stop;
    query.context = &reader;

    /* A vid means nothing without a matrix, but it is a known column all the same. */
    if (fleet_is_dispatch(fleet) && !fleet->stops.with_matrix)
        columns[STOP_VID] = (Column){.name = "vid", .holds = COLUMN_ANY};
    fleet->skills = (ValueSet){.call = call};
    query_run(call, &query, sql);
    stops_finish(&fleet->stops, &query, &reader.rows);
    join_equal_groups(fleet, &reader.groups);
}
