/* The results of orienteer_fleet and orienteer_dispatch. Each shows some of the same fields. */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/memutils.h"
#include "utils/timestamp.h"

#include "pg/fleet/fleet.h"
#include "pg/results.h"

typedef enum {
    OUT_VEHICLE_ID,
    OUT_SEQ,
    OUT_KIND,
    OUT_ID,
    OUT_GEOM,
    OUT_LEG,
    OUT_EDGES,
    OUT_DISTANCE,
    OUT_TRAVEL_TIME,
    OUT_ARRIVAL,
    OUT_WAITING_TIME,
    OUT_SERVICE_TIME,
    OUT_DEPARTURE,
    OUT_ARRIVAL_AT,
    OUT_DEPARTURE_AT,
    OUT_LOAD,
    OUT_PRIZE,
    OUT_COST,
    OUT_TOTAL_PRIZE,
    OUT_TOTAL_COST,
    OUT_BOUND, /* upper_bound, or gap */
    OUT_STATUS,
    OUT_REASON,
    OUT_COUNT
} Field;

static bool is_only_for_dispatch(Field field)
{
    return field == OUT_EDGES || field == OUT_DISTANCE || field == OUT_COST ||
           field == OUT_TOTAL_COST;
}

typedef struct {
    Datum values[OUT_COUNT];
    bool nulls[OUT_COUNT];
} Row;

typedef struct {
    Fleet *fleet;
    Row blank; /* holds what is the same in every row */
    MemoryContext garbage;
    int seq; /* of the vehicle whose rows are being written */
} Writer;

Oid fleet_begin_rows(FunctionCallInfo fcinfo)
{
    return TupleDescAttr(result_begin_rows(fcinfo), OUT_GEOM)->atttypid;
}

static void set(Row *row, Field field, Datum value)
{
    row->values[field] = value;
    row->nulls[field] = false;
}

static void set_number(Row *row, Field field, double number)
{
    set(row, field, Float8GetDatum(number));
}

static void set_if_given(Row *row, Field field, Datum pointer)
{
    if (pointer != 0)
        set(row, field, pointer);
}

static void set_place(Fleet *fleet, Row *row, const Stop *stop)
{
    if (stop->has_geom)
        set(row, OUT_GEOM, stops_geom(&fleet->stops, stop));
}

static void add_row(const Writer *writer, Row *row, const char *kind)
{
    set(row, OUT_KIND, CStringGetTextDatum(kind));
    int count = 0;
    for (Field field = 0; field < OUT_COUNT; field++) {
        row->values[count] = row->values[field];
        row->nulls[count] = row->nulls[field];
        count += fleet_is_dispatch(writer->fleet) || !is_only_for_dispatch(field);
    }
    result_add_row(writer->fleet->call->fcinfo, row->values, row->nulls);
    MemoryContextReset(writer->garbage);
    CHECK_FOR_INTERRUPTS();
}

static void set_times(const Fleet *fleet, const Event *event, Row *row)
{
    const Calendar *calendar = &fleet->calendar;
    set_number(row, OUT_TRAVEL_TIME, event->travel_time);
    set_number(row, OUT_ARRIVAL, calendar_seconds(calendar, event->arrival));
    set_number(row, OUT_WAITING_TIME, event->waiting_time);
    set_number(row, OUT_SERVICE_TIME, event->service_time);
    set_number(row, OUT_DEPARTURE, calendar_seconds(calendar, event->departure));
    if (!fleet->instants.in_seconds.column)
        return;
    set(row, OUT_ARRIVAL_AT, TimestampTzGetDatum(calendar_timestamp(calendar, event->arrival)));
    set(row, OUT_DEPARTURE_AT, TimestampTzGetDatum(calendar_timestamp(calendar, event->departure)));
}

/* The problem has no kinds of load if no site has a demand, but the result keeps the caller's. */
static void set_load(const Fleet *fleet, const Event *event, Row *row)
{
    const Timetable *timetable = &fleet->call->answer.timetable;
    int kinds = fleet->call->problem.load_count, shown = Max(fleet->loads.count, 1);
    Datum load[MAX_LOADS] = {0};
    for (int kind = 0; kind < shown; kind++)
        load[kind] = Float8GetDatum(
            kind < kinds ? timetable->loads[(event - timetable->events) * kinds + kind] : 0);
    set(row, OUT_LOAD,
        fleet_is_dispatch(fleet)
            ? PointerGetDatum(construct_array(load, shown, FLOAT8OID, sizeof(float8),
                                              FLOAT8PASSBYVAL, TYPALIGN_DOUBLE))
            : load[0]);
}

/* The part of a leg that ends at this event, which is not a start. */
static LegPart part_before(const Event *event)
{
    if (event->kind == EVENT_BREAK)
        return (LegPart){event->node, event[1].node, 0, event->share};
    return (LegPart){event[-1].node, event->node,
                     event[-1].kind == EVENT_BREAK ? event[-1].share : 0, 1};
}

/* Sets the event's place, and the way there. A free end lies at the visit next to it. */
static void set_way(Fleet *fleet, const Event *event, Row *row)
{
    const Problem *problem = &fleet->call->problem;
    LegPart part = part_before(event);
    if (problem_is_free(problem, part.from)) {
        set_place(fleet, row, fleet->stop_of[part.to]);
    } else if (problem_is_free(problem, part.to) || part.last_share == 0) {
        set_place(fleet, row, fleet->stop_of[part.from]);
    } else {
        LegShape shape = fleet->travel->draw(fleet, part);
        if (part.last_share == 1)
            set_place(fleet, row, fleet->stop_of[part.to]);
        set_if_given(row, OUT_GEOM, shape.end);
        set_if_given(row, OUT_LEG, shape.line);
        set_if_given(row, OUT_EDGES, shape.edges);

        /* A break cuts a leg by time, and on streets the length of each part is not in step. */
        bool is_part = part.first_share > 0 || part.last_share < 1;
        if (shape.edges != 0 && (is_part || !problem_has_own_mileage(problem))) {
            double rate = problem->vehicles[event->vehicle].costs.per_distance;
            set_number(row, OUT_DISTANCE, shape.length);
            set_number(row, OUT_COST, event->cost + rate * (shape.length - event->mileage));
        }
    }
}

static void add_event(Writer *writer, const Event *event)
{
    static const char *const kinds[] = {[EVENT_START] = "start",
                                        [EVENT_VISIT] = "visit",
                                        [EVENT_BREAK] = "break",
                                        [EVENT_FINISH] = "end"};
    Fleet *fleet = writer->fleet;
    const Problem *problem = &fleet->call->problem;
    if (event->kind == EVENT_START)
        writer->seq = 0;
    if (event->kind != EVENT_BREAK && problem_is_free(problem, event->node))
        return;

    Row row = writer->blank;
    set(&row, OUT_VEHICLE_ID, Int64GetDatum(fleet_vehicle(fleet, event->vehicle)->id));
    set(&row, OUT_SEQ, Int32GetDatum(++writer->seq));
    if (event->kind != EVENT_BREAK) {
        set(&row, OUT_ID, Int64GetDatum(fleet->stop_of[event->node]->id));
        set_number(&row, OUT_PRIZE, problem->prize[event->node]);
    }
    set_number(&row, OUT_DISTANCE, event->mileage);
    set_number(&row, OUT_COST, event->cost);
    if (event->kind == EVENT_START)
        set_place(fleet, &row, fleet->stop_of[event->node]);
    else
        set_way(fleet, event, &row);
    set_load(fleet, event, &row);
    set_times(fleet, event, &row);
    add_row(writer, &row, kinds[event->kind]);
}

static void add_skipped(const Writer *writer, Skipped skipped)
{
    Row row = writer->blank;
    set(&row, OUT_ID, Int64GetDatum(skipped.stop->base.id));
    set(&row, OUT_REASON, CStringGetTextDatum(fleet_reason_name(skipped.reason)));
    set_place(writer->fleet, &row, &skipped.stop->base);
    add_row(writer, &row, "skipped");
}

static Row blank_row(const Fleet *fleet)
{
    const Answer *answer = &fleet->call->answer;
    Totals totals = result_totals(fleet->call);
    Row row = {0};
    memset(row.nulls, true, sizeof row.nulls);
    set_number(&row, OUT_PRIZE, 0);
    set_number(&row, OUT_COST, 0);
    set_number(&row, OUT_TOTAL_PRIZE, totals.prize);
    set_number(&row, OUT_TOTAL_COST, answer->timetable.cost);
    set_number(&row, OUT_BOUND, fleet_is_dispatch(fleet) ? answer->gap : totals.bound);
    set(&row, OUT_STATUS, result_status(answer->status));
    return row;
}

void fleet_write_rows(Fleet *fleet)
{
    const Timetable *timetable = &fleet->call->answer.timetable;
    Skipped *skipped = NULL;
    int skipped_count = fleet_list_skipped(fleet, &skipped);
    Writer writer = {fleet, .blank = blank_row(fleet)};
    writer.garbage =
        AllocSetContextCreate(CurrentMemoryContext, "orienteering visit", ALLOCSET_DEFAULT_SIZES);
    MemoryContext caller = MemoryContextSwitchTo(writer.garbage);
    for (int i = 0; i < timetable->count; i++)
        add_event(&writer, &timetable->events[i]);
    for (int i = 0; i < skipped_count; i++)
        add_skipped(&writer, skipped[i]);
    MemoryContextSwitchTo(caller);
    MemoryContextDelete(writer.garbage);
}
