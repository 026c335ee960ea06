/* Turns the queries of orienteer_route into its problem. */
#include "postgres.h"

#include "miscadmin.h"

#include "pg/input/matrix.h"
#include "pg/input/speed_notices.h"
#include "pg/route/trip.h"

static const Slip slips[] = {
    STOP_SLIPS,
    {"tw_open tw_close windows start_time end_time " OPEN_SLIPS " " CLOSE_SLIPS " " WINDOWS_SLIPS,
     NULL, "For time windows, use orienteer_fleet."},
    {"demand demands pickup delivery", NULL, "For demands and capacities, use orienteer_fleet."},
    {"group_id vehicles required_skills", NULL, "For groups and skills, use orienteer_fleet."},
    {0}};

typedef struct {
    Stops *stops;
    Rows rows;
} Reader;

static void take_stop(const UserQuery *query, void *context)
{
    Reader *reader = context;
    stops_take(reader->stops, query, rows_add(&reader->rows, query));
}

static void read_stops(Trip *trip)
{
    trip->stops = (Stops){.call = trip->call,
                          .geometry_type = trip->geometry_type,
                          .with_matrix = trip->costs_sql != NULL};
    Reader reader = {&trip->stops, {.call = trip->call, .size = sizeof(Stop), .limit = MAX_POINTS}};
    Column columns[STOP_COLUMNS];
    UserQuery query = stops_query(&trip->stops, columns, STOP_COLUMNS);
    query.slips = slips;
    query.take_row = take_stop;
    query.context = &reader;
    query_run(trip->call, &query, trip->stops_sql);
    stops_finish(&trip->stops, &query, &reader.rows);
}

static void require_stop(const Stop *stop, const char *argument, int64 id)
{
    if (!stop)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("%s %lld is not in column \"id\" of stops_sql", argument, (long long)id));
}

static void assign_nodes(Trip *trip)
{
    Problem *problem = &trip->call->problem;
    int64 start_id = trip->start_id, end_id = trip->end_id;
    problem->node_count = problem_first_site(problem);
    trip->stop_of = CALL_NEW(trip->call, const Stop *, problem->node_count + trip->stops.count);
    for (int i = 0; i < trip->stops.count; i++) {
        const Stop *stop = stops_at(&trip->stops, i);
        bool terminal = stop->id == start_id || stop->id == end_id;
        bool placed = trip->costs_sql || stop->has_geom;
        if (!placed && (terminal || stop->required))
            ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                    errmsg("geom of stop %lld is NULL or empty, but the route must visit it",
                           (long long)stop->id));
        if (stop->id == start_id)
            trip->stop_of[START] = stop;
        if (stop->id == end_id)
            trip->stop_of[FINISH] = stop;
        if (placed && !terminal)
            trip->stop_of[problem->node_count++] = stop;
        CHECK_FOR_INTERRUPTS();
    }
    require_stop(trip->stop_of[START], "start_id", start_id);
    require_stop(trip->stop_of[FINISH], "end_id", end_id);
}

static void set_stop_values(const Trip *trip)
{
    Call *call = trip->call;
    Problem *problem = &call->problem;
    problem->prize = CALL_NEW(call, double, problem->node_count);
    for (int node = 0; node < problem->node_count; node++) {
        const Stop *stop = trip->stop_of[node];
        if (node == FINISH && stop == trip->stop_of[START])
            continue;
        problem->prize[node] = stop->prize;
        if (stop->service > 0) {
            if (!problem->service)
                problem->service = CALL_NEW(call, double, problem->node_count);
            problem->service[node] = stop->service;
        }
        if (stop->required && node >= problem_first_site(problem)) {
            if (!problem->required)
                problem->required = CALL_NEW(call, bool, problem->node_count);
            problem->required[node] = true;
        }
        CHECK_FOR_INTERRUPTS();
    }
}

void trip_read(Trip *trip)
{
    Call *call = trip->call;
    call->problem.goal = GOAL_PRIZE;
    read_stops(trip);
    assign_nodes(trip);
    set_stop_values(trip);
    if (trip->costs_sql)
        matrix_read(&trip->stops, trip->costs_sql, trip->stop_of, false);
    else
        stops_set_places(&trip->stops, trip->stop_of);
    speed_notices(&trip->stops, trip->stop_of, trip->stops.in_seconds);
}
