/* Repairs a route that breaks a limit. The visits that give least for what they take go first. */
#include "search/fleet/step.h"

/* This share of a mean visit is added to each saving, so that among tiny ones the prize decides. */
#define TRIM_BASE 0.05

/* A route that needs to lose more visits than this is not worth repairing. */
#define MAX_TRIMMED 32

/* The last position at which a removal can help with a window that is missed. */
static int first_late(const Fleet *fleet, const SearchRoute *route)
{
    int position = 1;
    while (fleet->timed && !route->has_break && position < route->count - 2 &&
           route->visits[position].departure < INFINITY)
        position++;
    return fleet->timed && !route->has_break ? position : route->count - 2;
}

/* A kind of load of which the route has too much, or -1. */
static int overloaded_kind(const Fleet *fleet, const SearchRoute *route)
{
    int kind = fleet->problem->load_count - 1;
    while (kind >= 0 && route->totals.load[kind] <= route->vehicle->capacity[kind])
        kind--;
    return kind;
}

void move_trim(Step *step, SearchRoute *route, int kept)
{
    const Fleet *fleet = step->fleet;
    for (int trimmed = 0; trimmed < MAX_TRIMMED && !route_is_valid(route); trimmed++) {
        int overloaded = overloaded_kind(fleet, route);
        bool overfull = route->count - 2 > route->vehicle->max_stops;
        double base = (overfull ? 1 / step->scarcity : TRIM_BASE) * step->mean_time;
        int last = first_late(fleet, route);
        int worst = 0;
        double worst_ratio = -INFINITY;
        for (int position = route_first_free(route); position <= last; position++) {
            const Visit *visit = &route->visits[position];
            const Site *site = &fleet->sites[visit->node];
            double saved =
                visit[-1].leg + visit->leg - fleet_distance(fleet, visit[-1].node, visit[1].node);
            double saving = saved * route->unit_time + site->service;
            double ratio =
                (overloaded >= 0 ? problem_demand(fleet->problem, visit->node, overloaded)
                                 : saving + base) /
                step_priority(step, visit->node);
            if (ratio > worst_ratio && visit->node != kept) {
                worst = position;
                worst_ratio = ratio;
            }
        }
        host_work(fleet->host, 20 + (uint64_t)last * (4 + fleet->distances.ticks));
        if (worst == 0)
            return;
        step_remove(step, route, worst, 1);
    }
}
