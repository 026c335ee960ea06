/* The result of orienteer_fleet. */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/memutils.h"
#include "utils/timestamp.h"

#include "pg/fleet/fleet.h"
#include "pg/results.h"

enum {
    OUT_VEHICLE_ID,
    OUT_SEQ,
    OUT_KIND,
    OUT_ID,
    OUT_GEOM,
    OUT_LEG,
    OUT_TRAVEL_TIME,
    OUT_ARRIVAL,
    OUT_WAITING_TIME,
    OUT_SERVICE_TIME,
    OUT_DEPARTURE,
    OUT_ARRIVAL_AT,
    OUT_DEPARTURE_AT,
    OUT_LOAD,
    OUT_PRIZE,
    OUT_TOTAL_PRIZE,
    OUT_UPPER_BOUND,
    OUT_STATUS,
    OUT_REASON,
    OUT_COUNT
};

typedef struct {
    Datum values[OUT_COUNT];
    bool nulls[OUT_COUNT];
} Row;

typedef struct {
    Fleet *fleet;
    Row blank; /* with what is the same in every row */
    MemoryContext garbage;

    /* Of the vehicle whose rows are being written. */
    int seq;
    int stands_at; /* NO_NODE before its first place */
    double load;
} Writer;

Oid fleet_begin_rows(FunctionCallInfo fcinfo)
{
    return TupleDescAttr(result_begin_rows(fcinfo), OUT_GEOM)->atttypid;
}

static void set(Row *row, int column, Datum value)
{
    row->values[column] = value;
    row->nulls[column] = false;
}

static void set_number(Row *row, int column, double number)
{
    set(row, column, Float8GetDatum(number));
}

static void add_row(const Writer *writer, Row *row, const char *kind, const Stop *stop)
{
    set(row, OUT_KIND, CStringGetTextDatum(kind));
    if (stop->has_geom)
        set(row, OUT_GEOM, stops_geom(&writer->fleet->stops, stop));
    result_add_row(writer->fleet->call->fcinfo, row->values, row->nulls);
    MemoryContextReset(writer->garbage);
    CHECK_FOR_INTERRUPTS();
}

static void set_times(const Fleet *fleet, const Event *event, Row *row)
{
    double arrival = fleet->origin + event->arrival, departure = fleet->origin + event->departure;
    set_number(row, OUT_TRAVEL_TIME, event->travel_time);
    set_number(row, OUT_ARRIVAL, arrival);
    set_number(row, OUT_WAITING_TIME, event->waiting_time);
    set_number(row, OUT_SERVICE_TIME, event->service_time);
    set_number(row, OUT_DEPARTURE, departure);
    if (!fleet->instants.in_seconds.column)
        return;
    set(row, OUT_ARRIVAL_AT, TimestampTzGetDatum(calendar_timestamp(&fleet->calendar, arrival)));
    set(row, OUT_DEPARTURE_AT,
        TimestampTzGetDatum(calendar_timestamp(&fleet->calendar, departure)));
}

static void add_event(Writer *writer, const Event *event)
{
    static const char *const kinds[] = {[EVENT_START] = "start",
                                        [EVENT_VISIT] = "visit",
                                        [EVENT_BREAK] = "break",
                                        [EVENT_FINISH] = "end"};
    Fleet *fleet = writer->fleet;
    const Problem *problem = &fleet->call->problem;
    int node = event->node;
    if (event->kind == EVENT_START)
        *writer = (Writer){fleet, writer->blank, writer->garbage, .stands_at = NO_NODE};
    if (problem_is_free(problem, node)) {
        if (event->kind != EVENT_BREAK)
            return;
        node = event[1].node; /* a free start lies at the first visit */
    }

    Row row = writer->blank;
    if (event->kind != EVENT_BREAK) {
        Datum leg = 0;
        if (writer->stands_at != NO_NODE &&
            fleet->travel->draw(fleet, writer->stands_at, node, &leg))
            set(&row, OUT_LEG, leg);
        writer->stands_at = node;
        writer->load += event->kind == EVENT_VISIT ? problem_demand(problem, node, 0) : 0;
        set(&row, OUT_ID, Int64GetDatum(fleet->stop_of[node]->id));
        set_number(&row, OUT_PRIZE, problem->prize[node]);
    }
    set(&row, OUT_VEHICLE_ID, Int64GetDatum(fleet_vehicle(fleet, event->vehicle)->id));
    set(&row, OUT_SEQ, Int32GetDatum(++writer->seq));
    set_number(&row, OUT_LOAD, writer->load);
    set_times(fleet, event, &row);
    add_row(writer, &row, kinds[event->kind], fleet->stop_of[node]);
}

static void add_skipped(const Writer *writer, const FleetStop *stop)
{
    static const char *const names[] = {[SKIP_NO_PLACE] = "no_place",
                                        [SKIP_NO_PRIZE] = "no_prize",
                                        [SKIP_TOO_HEAVY] = "too_heavy",
                                        [SKIP_OUT_OF_REACH] = "out_of_reach",
                                        [SKIP_CLOSED] = "closed",
                                        [SKIP_NO_VEHICLE] = "no_vehicle",
                                        [SKIP_GROUP_SERVED] = "group_served",
                                        [SKIP_NOT_CHOSEN] = "not_chosen"};
    SkipReason reason =
        stop->node == NO_NODE ? SKIP_NO_PLACE : writer->fleet->obstacles[stop->node];
    if (stop->is_depot || reason == SKIP_NONE)
        return;
    Row row = writer->blank;
    set(&row, OUT_ID, Int64GetDatum(stop->base.id));
    set(&row, OUT_REASON, CStringGetTextDatum(names[reason]));
    add_row(writer, &row, "skipped", &stop->base);
}

static void reasons_step(void *argument)
{
    Fleet *fleet = argument;
    Call *call = fleet->call;
    skipped_reasons(&call->host, &call->problem, &call->answer.solution, fleet->obstacles);
}

void fleet_write_rows(Fleet *fleet)
{
    const Answer *answer = &fleet->call->answer;
    if (fleet->with_skipped) {
        fleet_find_obstacles(fleet);
        call_guard(fleet->call, reasons_step, fleet);
    }
    Writer writer = {.fleet = fleet};
    Totals totals = result_totals(fleet->call);
    memset(writer.blank.nulls, true, sizeof writer.blank.nulls);
    set_number(&writer.blank, OUT_PRIZE, 0);
    set_number(&writer.blank, OUT_TOTAL_PRIZE, totals.prize);
    set_number(&writer.blank, OUT_UPPER_BOUND, totals.bound);
    set(&writer.blank, OUT_STATUS, result_status(answer->status));

    writer.garbage =
        AllocSetContextCreate(CurrentMemoryContext, "orienteering visit", ALLOCSET_DEFAULT_SIZES);
    MemoryContext caller = MemoryContextSwitchTo(writer.garbage);
    for (int i = 0; i < answer->timetable.count; i++)
        add_event(&writer, &answer->timetable.events[i]);
    for (int i = 0; fleet->with_skipped && i < fleet->stops.count; i++)
        add_skipped(&writer, fleet_stop(fleet, i));
    MemoryContextSwitchTo(caller);
    MemoryContextDelete(writer.garbage);
}
