/* The rows of vehicles_sql. */
#include "postgres.h"

#include "pg/fleet/fleet.h"

enum {
    VEHICLE_ID,
    VEHICLE_START_ID,
    VEHICLE_END_ID,
    VEHICLE_BUDGET,
    VEHICLE_TW_OPEN,
    VEHICLE_TW_CLOSE,
    VEHICLE_SPEED,
    VEHICLE_CAPACITY,
    VEHICLE_MAX_STOPS,
    VEHICLE_MAX_TRAVEL,
    VEHICLE_BREAK_OPEN,
    VEHICLE_BREAK_CLOSE,
    VEHICLE_BREAK_LENGTH,
    VEHICLE_COLUMNS
};

static const Slip slips[] = {
    {"start start_vid start_stop start_depot depot depot_id origin_id home_id", "start_id", NULL},
    {"end end_vid end_stop end_depot finish finish_id destination_id", "end_id", NULL},
    {"geom start_geom end_geom", "start_id end_id",
     "List the place in stops_sql, and give its id as \"start_id\" or \"end_id\"."},
    {"budgets time_budget duration", "budget", NULL},
    {OPEN_SLIPS " shift_start shift_open start_time start_at starts", "tw_open", NULL},
    {CLOSE_SLIPS " shift_end shift_close end_time end_at ends", "tw_close", NULL},
    {"windows shift " WINDOWS_SLIPS, "tw_open", "Give the shift as \"tw_open\" and \"tw_close\"."},
    {"speeds velocity speed_factor", "speed", NULL},
    {"capacities cap payload", "capacity", NULL},
    {"maxstops stop_limit", "max_stops", NULL},
    {"maxtravel range", "max_travel", NULL},
    {"break breaks lunch lunch_start lunch_end lunch_length", "break_length",
     "Give a break as \"break_open\", \"break_close\" and \"break_length\"."},
    {0}};

typedef struct {
    Fleet *fleet;
    Rows rows;
} Reader;

static double read_limit(const UserQuery *query, int column)
{
    if (query_is_null(query, column))
        return INFINITY;
    return checked_limit(query_number(query, column), query_label(query, column));
}

/*
 * A row may have hours for a break and no length, or the reverse, and is then meant to have none.
 */
static void notice_part_of_a_break(const UserQuery *query, int64 id)
{
    bool opens = !query_is_null(query, VEHICLE_BREAK_OPEN);
    bool closes = !query_is_null(query, VEHICLE_BREAK_CLOSE);
    for (int column = VEHICLE_BREAK_OPEN; column <= VEHICLE_BREAK_LENGTH; column++) {
        bool lacking =
            !query_has(query, column) || (query_is_null(query, column) && opens != closes);
        if (lacking && notice_is_due(NOTICE_PART_OF_A_BREAK))
            ereport(NOTICE,
                    errmsg("vehicle %lld takes no break, as it has no %s", (long long)id,
                           query->columns[column].name),
                    errhint("A break needs break_open, break_close and break_length."));
    }
}

static void take_break(Instants *instants, const UserQuery *query, FleetVehicle *vehicle)
{
    int given = 0;
    for (int column = VEHICLE_BREAK_OPEN; column <= VEHICLE_BREAK_LENGTH; column++)
        given += !query_is_null(query, column);
    vehicle->has_break = given == VEHICLE_BREAK_LENGTH - VEHICLE_BREAK_OPEN + 1;
    if (vehicle->has_break) {
        vehicle->break_period =
            instants_read_period(instants, query, VEHICLE_BREAK_OPEN, VEHICLE_BREAK_CLOSE);
        vehicle->limits.break_length = stops_amount(query, VEHICLE_BREAK_LENGTH, 0);
        instants_see_duration(instants, query, VEHICLE_BREAK_LENGTH);
    } else if (given > 0) {
        notice_part_of_a_break(query, vehicle->id);
    }
}

static void take_vehicle(const UserQuery *query, void *context)
{
    Reader *reader = context;
    Instants *instants = &reader->fleet->instants;
    FleetVehicle *vehicle = rows_add(&reader->rows, query);
    vehicle->id = query_integer(query, VEHICLE_ID);
    for (int end = START; end <= FINISH; end++) {
        vehicle->has_end[end] = !query_is_null(query, VEHICLE_START_ID + end);
        if (vehicle->has_end[end])
            vehicle->end_id[end] = query_integer(query, VEHICLE_START_ID + end);
    }

    Vehicle *limits = &vehicle->limits;
    *limits = vehicle_with_budget(read_limit(query, VEHICLE_BUDGET));
    instants_see_duration(instants, query, VEHICLE_BUDGET);
    limits->free_start = !vehicle->has_end[START];
    limits->free_finish = !vehicle->has_end[FINISH];
    limits->capacity[0] = read_limit(query, VEHICLE_CAPACITY);
    limits->max_travel = read_limit(query, VEHICLE_MAX_TRAVEL);
    if (read_limit(query, VEHICLE_MAX_STOPS) < NO_MAX_STOPS)
        limits->max_stops = (int)query_integer(query, VEHICLE_MAX_STOPS);
    vehicle->has_speed = !query_is_null(query, VEHICLE_SPEED);
    if (vehicle->has_speed)
        limits->speed =
            checked_speed(query_number(query, VEHICLE_SPEED), query_label(query, VEHICLE_SPEED));
    vehicle->shift = instants_read_period(instants, query, VEHICLE_TW_OPEN, VEHICLE_TW_CLOSE);
    take_break(instants, query, vehicle);
}

void fleet_read_vehicles(Fleet *fleet, const char *sql)
{
    Column columns[VEHICLE_COLUMNS] = {
        [VEHICLE_ID] = {.name = "id", .holds = COLUMN_INTEGER, .needed = true},
        [VEHICLE_START_ID] = {.name = "start_id", .holds = COLUMN_INTEGER},
        [VEHICLE_END_ID] = {.name = "end_id", .holds = COLUMN_INTEGER},
        [VEHICLE_BUDGET] = {.name = "budget", .holds = COLUMN_DURATION},
        [VEHICLE_TW_OPEN] = {.name = "tw_open", .holds = COLUMN_INSTANT},
        [VEHICLE_TW_CLOSE] = {.name = "tw_close", .holds = COLUMN_INSTANT},
        [VEHICLE_SPEED] = {.name = "speed", .holds = COLUMN_NUMBER},
        [VEHICLE_CAPACITY] = {.name = "capacity", .holds = COLUMN_NUMBER},
        [VEHICLE_MAX_STOPS] = {.name = "max_stops", .holds = COLUMN_INTEGER},
        [VEHICLE_MAX_TRAVEL] = {.name = "max_travel",
                                .holds =
                                    fleet->travel->has_lengths ? COLUMN_NUMBER : COLUMN_DURATION},
        [VEHICLE_BREAK_OPEN] = {.name = "break_open", .holds = COLUMN_INSTANT},
        [VEHICLE_BREAK_CLOSE] = {.name = "break_close", .holds = COLUMN_INSTANT},
        [VEHICLE_BREAK_LENGTH] = {.name = "break_length", .holds = COLUMN_DURATION}};
    Reader reader = {fleet,
                     {.call = fleet->call, .size = sizeof(FleetVehicle), .limit = MAX_VEHICLES}};
    UserQuery query = {.name = "vehicles_sql",
                       .row_name = "vehicle",
                       .columns = columns,
                       .column_count = VEHICLE_COLUMNS,
                       .slips = slips,
                       .slip_notice = NOTICE_MISNAMED_VEHICLE_COLUMN,
                       .reserves_names = true,
                       .take_row = take_vehicle,
                       .context = &reader};
    query_run(fleet->call, &query, sql);
    fleet->vehicles = rows_by_id(&reader.rows, &query);
    fleet->vehicle_count = reader.rows.count;
}
