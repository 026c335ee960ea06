/* The rows of plan_sql: an earlier plan to start from. */
#include "postgres.h"

#include "miscadmin.h"

#include "pg/fleet/fleet.h"
#include "pg/input/values.h"

/* Every stop, and each vehicle's two ends. */
#define MAX_PLAN_ROWS (MAX_FLEET_STOPS + 2 * MAX_VEHICLES)

enum {
    PLAN_ID,
    PLAN_VEHICLE_ID,
    PLAN_SEQ,
    PLAN_LOCKED,
    PLAN_KIND,
    PLAN_COLUMNS
};

static const Slip slips[] = {{"lock is_locked fixed frozen pinned", "locked", NULL}, {0}};

typedef struct {
    int vehicle, site;
    double seq;
    bool locked;
} PlanRow;

typedef struct {
    Fleet *fleet;
    PlanRow *rows;
    int count, capacity, seen;
} Reader;

static void count_stale(Fleet *fleet, int64 id, bool locked)
{
    tally_stop(&fleet->stale, id);
    if (locked)
        tally_stop(&fleet->stale_locked, id);
}

/*
 * An earlier result also has rows for ends, breaks and skipped stops. Its depot may be a site now.
 */
static bool is_visit(const UserQuery *query)
{
    if (query_is_null(query, PLAN_ID) || query_is_null(query, PLAN_VEHICLE_ID))
        return false;
    if (query_is_null(query, PLAN_KIND))
        return true;
    const char *kind = value_text(query_value(query, PLAN_KIND), query->columns[PLAN_KIND].type);
    return strcmp(kind, "start") != 0 && strcmp(kind, "end") != 0;
}

static void take_row(const UserQuery *query, void *context)
{
    Reader *reader = context;
    Fleet *fleet = reader->fleet;
    if (!is_visit(query))
        return;
    if (reader->seen++ == MAX_PLAN_ROWS)
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("plan_sql returns more than the limit of %d visits", MAX_PLAN_ROWS));
    int64 id = query_integer(query, PLAN_ID);
    int index = rows_find(fleet->stops.by_id, fleet->stops.count, id);
    if (index >= 0 && fleet_stop(fleet, index)->is_depot)
        return;
    PlanRow row = {.vehicle = rows_find(fleet->vehicles, fleet->vehicle_count,
                                        query_integer(query, PLAN_VEHICLE_ID)),
                   .site = index < 0 ? NO_NODE : fleet_stop(fleet, index)->node,
                   .seq = query_number(query, PLAN_SEQ),
                   .locked = query_is_true(query, PLAN_LOCKED)};
    if (isnan(row.seq))
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("%s in plan_sql is NaN", label_text(query_label(query, PLAN_SEQ))));
    if (row.vehicle < 0 || row.site == NO_NODE) {
        count_stale(fleet, id, row.locked);
        return;
    }
    CALL_RESERVE(fleet->call, reader->rows, reader->capacity, reader->count + 1);
    reader->rows[reader->count++] = row;
}

/* Locked rows come first, so that they begin their routes and win where a stop is listed twice. */
static int compare_rows(const void *context, int first, int second)
{
    const PlanRow *a = (const PlanRow *)context + first, *b = (const PlanRow *)context + second;
    if (a->locked != b->locked)
        return b->locked - a->locked;
    if (a->vehicle != b->vehicle)
        return a->vehicle - b->vehicle;
    return a->seq != b->seq ? (a->seq > b->seq) - (a->seq < b->seq) : a->site - b->site;
}

static void set_plan(Fleet *fleet, const PlanRow *rows, int count)
{
    Call *call = fleet->call;
    Problem *problem = &call->problem;
    int *order = CALL_NEW(call, int, count);
    for (int i = 0; i < count; i++)
        order[i] = i;
    call_sort(call, order, count, compare_rows, rows);

    int *visits = CALL_NEW(call, int, problem->vehicle_count);
    problem->planned = CALL_NEW(call, Planned, problem->node_count);
    for (int node = 0; node < problem->node_count; node++)
        problem->planned[node].vehicle = NO_VEHICLE;
    for (int i = 0; i < count; i++) {
        const PlanRow *row = &rows[order[i]];
        if (problem->planned[row->site].vehicle != NO_VEHICLE) {
            count_stale(fleet, fleet->stop_of[row->site]->id, row->locked);
        } else {
            problem->planned[row->site] = (Planned){row->vehicle, visits[row->vehicle]++};
            problem->vehicles[row->vehicle].locked_count += row->locked;
        }
        CHECK_FOR_INTERRUPTS();
    }
    call_free(call, visits);
    call_free(call, order);
}

void fleet_read_plan(Fleet *fleet, const char *sql)
{
    Column columns[PLAN_COLUMNS] = {
        [PLAN_ID] = {.name = "id", .holds = COLUMN_INTEGER, .needed = true},
        [PLAN_VEHICLE_ID] = {.name = "vehicle_id", .holds = COLUMN_INTEGER, .needed = true},
        [PLAN_SEQ] = {.name = "seq", .holds = COLUMN_NUMBER, .needed = true},
        [PLAN_LOCKED] = {.name = "locked", .holds = COLUMN_BOOLEAN},
        [PLAN_KIND] = {.name = "kind", .holds = COLUMN_CLUE}};
    Reader reader = {.fleet = fleet};
    UserQuery query = {.name = "plan_sql",
                       .row_name = "stop",
                       .columns = columns,
                       .column_count = PLAN_COLUMNS,
                       .slips = slips,
                       .slip_notice = NOTICE_MISNAMED_PLAN_COLUMN,
                       .take_row = take_row,
                       .context = &reader};
    query_run(fleet->call, &query, sql);
    if (reader.count > 0)
        set_plan(fleet, reader.rows, reader.count);
    call_free(fleet->call, reader.rows);
}
