#include "model/fleet_limits.h"

#include <float.h>

/* A visit rounds three sums, and a proof's own arithmetic about as many. */
static double relative_rounding(const Problem *problem)
{
    return 4.0 * (problem->node_count + 4) * DBL_EPSILON;
}

double fleet_clock_margin(Host *host, const Problem *problem)
{
    /* A route waits only until one of these instants, so they and its duration bound its clock. */
    double scale = 0;
    for (int number = 0; number < problem->vehicle_count; number++) {
        const Vehicle *vehicle = &problem->vehicles[number];
        scale = fmax(scale, fabs(vehicle->shift.open));
        if (vehicle->break_window.close < vehicle->shift.close)
            scale = fmax(scale, vehicle->break_window.close);
        if (vehicle->break_always && vehicle_has_break(vehicle))
            scale = fmax(scale, vehicle->break_window.open);
    }
    for (int site = problem_first_site(problem); problem->window_span && site < problem->node_count;
         site++) {
        Span span = problem->window_span[site];
        if (span.count > 0)
            scale = fmax(scale, problem->windows[span.first + span.count - 1].open);
        host_work(host, 4);
    }
    return relative_rounding(problem) * scale;
}

double fleet_loosen(const Problem *problem, double limit)
{
    return limit + relative_rounding(problem) * fabs(limit);
}

Vehicle fleet_loosen_vehicle(const Problem *problem, const Vehicle *vehicle, double clock_margin)
{
    Vehicle loose = *vehicle;
    loose.budget = fleet_loosen(problem, vehicle->budget) + clock_margin;
    loose.max_travel = fleet_loosen(problem, vehicle->max_travel);
    loose.max_distance = fleet_loosen(problem, vehicle->max_distance);
    for (int kind = 0; kind < MAX_LOADS; kind++)
        loose.capacity[kind] = fleet_loosen(problem, vehicle->capacity[kind]);
    return loose;
}

double fleet_working_time(const Problem *problem, const Vehicle *vehicle, double clock_margin)
{
    double duration = fleet_loosen(problem, vehicle_max_duration(vehicle)) + clock_margin;
    if (!vehicle_has_break(vehicle))
        return duration;
    if (vehicle->break_always)
        return fmax(0, duration - vehicle->break_length);
    double due_by = vehicle->break_window.close;
    double without_break = fmax(due_by - vehicle->shift.open, vehicle->shift.close - due_by);
    return fmax(fmin(duration, fleet_loosen(problem, without_break) + clock_margin),
                duration - vehicle->break_length);
}
