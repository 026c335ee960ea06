/* Writes out the timing that the evaluator chooses for each route, event by event. */
#include <assert.h>

#include "model/clock.h"
#include "model/evaluate.h"
#include "model/summary.h"

#define EVENT_TICKS 30

typedef struct {
    const Problem *problem;
    Timetable timetable;

    /* These are about the present route. */
    int number;
    const Vehicle *vehicle;
    double now, unpaid; /* the fixed cost, until an event has it */
    Loads load;
} Writer;

/* Adds the vehicle, the cost and the loads to an event that has its times and its mileage. */
static void write_event(Writer *writer, Event event)
{
    const Problem *problem = writer->problem;
    Timetable *timetable = &writer->timetable;
    event.vehicle = writer->number;
    event.cost = vehicle_running_cost(writer->vehicle, event.mileage, event.travel_time,
                                      event.departure - writer->now);
    if (event.kind != EVENT_START || !writer->vehicle->free_start) {
        event.cost += writer->unpaid;
        writer->unpaid = 0;
    }
    for (int kind = 0; kind < problem->load_count; kind++) {
        if (event.kind == EVENT_VISIT)
            writer->load[kind] += problem_demand(problem, event.node, kind);
        timetable->loads[(size_t)timetable->count * (size_t)problem->load_count + kind] =
            writer->load[kind];
    }
    writer->now = event.departure;
    timetable->cost += event.cost;
    timetable->events[timetable->count++] = event;
}

/* Takes the part of the leg that comes before the break out of `leg`. */
static void write_break(Writer *writer, int node, LegSummary *leg)
{
    const Vehicle *vehicle = writer->vehicle;
    BreakOnLeg rest = clock_break_on_leg(vehicle, writer->now, leg->travel_time);
    assert(isfinite(rest.end));
    Event event = {.kind = EVENT_BREAK,
                   .node = node,
                   .travel_time = rest.driven,
                   .arrival = writer->now + rest.driven,
                   .service_time = vehicle->break_length,
                   .departure = rest.end,
                   .share = rest.driven > 0 ? rest.driven / leg->travel_time : 0};

    /* A vehicle that is on the road stops just as the window opens, whatever the rounding. */
    if (rest.driven > 0 &&
        (rest.driven < leg->travel_time || event.arrival > vehicle->break_window.open))
        event.arrival = vehicle->break_window.open;
    event.waiting_time = fmax(0, vehicle->break_window.open - event.arrival);
    event.mileage = event.share * leg->mileage;
    leg->travel_time -= event.travel_time;
    leg->mileage -= event.mileage;
    write_event(writer, event);
}

static void write_arrival(Writer *writer, int node, LegSummary leg)
{
    const Problem *problem = writer->problem;
    double arrival = writer->now + leg.travel_time;
    write_event(writer,
                (Event){.kind = problem_is_finish(problem, node) ? EVENT_FINISH : EVENT_VISIT,
                        .node = node,
                        .travel_time = leg.travel_time,
                        .arrival = arrival,
                        .waiting_time = clock_service_start(problem, node, arrival) - arrival,
                        .service_time = problem_service(problem, node),
                        .departure = clock_after_visit(problem, node, writer->now, leg.travel_time),
                        .mileage = leg.mileage});
}

static void write_route(Host *host, const Problem *problem, Route route, Timetable *timetable)
{
    Evaluation evaluation = route_evaluate(host, problem, route);
    const Vehicle *vehicle = &problem->vehicles[route_vehicle(route)];
    Writer writer = {problem, *timetable,           route_vehicle(route),
                     vehicle, evaluation.departure, .unpaid = vehicle->costs.fixed};
    write_event(&writer, (Event){.kind = EVENT_START,
                                 .node = route.nodes[0],
                                 .arrival = writer.now,
                                 .departure = writer.now});
    for (int i = 1; i < route.count; i++) {
        LegSummary leg = leg_summary_of(problem, vehicle, route.nodes[i - 1], route.nodes[i]);
        if (evaluation.break_after == i - 1)
            write_break(&writer, route.nodes[i - 1], &leg);
        write_arrival(&writer, route.nodes[i], leg);
        host_work(host, EVENT_TICKS + problem_leg_ticks(problem));
    }
    *timetable = writer.timetable;
}

Timetable solution_timetable(Host *host, const Problem *problem, const Solution *solution)
{
    size_t most = (size_t)solution->count + (size_t)problem->vehicle_count;
    Timetable timetable = {.events = HOST_NEW(host, Event, most),
                           .loads = HOST_NEW(host, double, most *(size_t)problem->load_count)};
    for (int position = 0; position < solution->count;) {
        Route route = solution_route_at(problem, solution, position);
        if (route.count > 2)
            write_route(host, problem, route, &timetable);
        position += route.count;
    }
    return timetable;
}
