/* Writes out the schedules that the evaluator chooses. */
#include "model/clock.h"
#include "model/evaluate.h"

static void add_route(Host *host, const Problem *problem, Route route, Timetable *timetable)
{
    int number = route_vehicle(route);
    const Vehicle *vehicle = &problem->vehicles[number];
    Evaluation evaluation = route_evaluate(host, problem, route);
    double now = evaluation.departure;
    for (int i = 0; i < route.count; i++) {
        int node = route.nodes[i];
        Event *event = &timetable->events[timetable->count++];
        *event = (Event){i == 0                 ? EVENT_START
                         : i == route.count - 1 ? EVENT_FINISH
                                                : EVENT_VISIT,
                         number, node, .service_time = problem_service(problem, node)};
        if (i > 0)
            event->travel_time =
                problem_distance(problem, route.nodes[i - 1], node) / vehicle->speed;
        event->arrival = now + event->travel_time;
        event->waiting_time = clock_service_start(problem, node, event->arrival) - event->arrival;
        event->departure = now = clock_after_visit(problem, node, now, event->travel_time);

        if (i == evaluation.break_after) {
            double waiting = fmax(0, vehicle->break_window.open - now);
            double end = clock_after_break(vehicle, now);
            timetable->events[timetable->count++] =
                (Event){EVENT_BREAK,           number,          node, 0, now, waiting,
                        vehicle->break_length, .departure = end};
            now = end;
        }
        host_work(host, 20 + problem_leg_ticks(problem));
    }
}

Timetable solution_timetable(Host *host, const Problem *problem, const Solution *solution)
{
    Timetable timetable = {HOST_NEW(host, Event, solution->count + problem->vehicle_count),
                           .count = 0};
    for (int position = 0; position < solution->count;) {
        Route route = solution_route_at(problem, solution, position);
        if (route.count > 2)
            add_route(host, problem, route, &timetable);
        position += route.count;
    }
    return timetable;
}
