/*
 * Beside a shift with no end, daily hours are written out for a year, and each window costs the
 * solver work. But a vehicle waits less than a day for each visit, so a few stops need only a few
 * days. Once the legs are known, the windows that no route needs are dropped.
 */
#include "postgres.h"

#include "pg/fleet/fleet.h"

/* The clocks may skip a stop's hours on one day, and a vehicle may wait for its break. */
#define OTHER_WAITS (2.0 * SECS_PER_DAY)

typedef struct {
    Call *call;
    double length;
} LongestLeg;

static void longest_leg_step(void *argument)
{
    LongestLeg *leg = argument;
    const Problem *problem = &leg->call->problem;
    if (problem->space == SPACE_MATRIX || problem->space == SPACE_NETWORK) {
        leg->length = problem_largest_cost(&leg->call->host, problem);
        return;
    }

    /* No leg is longer than the way round by the first site. */
    int hub = problem_first_site(problem);
    for (int node = 0; node < problem->node_count; node++)
        leg->length = fmax(leg->length, 2 * problem_distance(problem, hub, node));
}

/* No route needs a window that opens later. */
static double find_horizon(Fleet *fleet)
{
    const Problem *problem = &fleet->call->problem;
    LongestLeg leg = {.call = fleet->call};
    call_guard(fleet->call, longest_leg_step, &leg);
    int sites = problem_site_count(problem);
    double busy = sites * (double)SECS_PER_DAY + OTHER_WAITS, horizon = -INFINITY;
    for (int site = problem_first_site(problem); site < problem->node_count; site++)
        busy += problem_service(problem, site);
    for (int i = 0; i < problem->vehicle_count; i++) {
        const Vehicle *vehicle = &problem->vehicles[i];
        double longest = busy + vehicle->break_length + (sites + 1) * leg.length / vehicle->speed;
        horizon =
            fmax(horizon, calendar_last_needed(&fleet->calendar, vehicle->shift.open, longest));
    }
    return fmax(horizon, fleet->calendar.stated_end);
}

void fleet_drop_late_windows(Fleet *fleet)
{
    Problem *problem = &fleet->call->problem;
    if (!problem->window_span || problem_site_count(problem) >= fleet->calendar.day_count)
        return;
    double horizon = find_horizon(fleet);
    for (int site = problem_first_site(problem); site < problem->node_count; site++) {
        Span *span = &problem->window_span[site];
        while (span->count > 1 && problem->windows[span->first + span->count - 1].open > horizon)
            span->count--;
    }
}
