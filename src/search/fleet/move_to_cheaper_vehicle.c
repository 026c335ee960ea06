/*
 * Hands a route to the unused vehicle that drives it most cheaply. A step may so overload a small
 * vehicle and then take a larger one, or take visits away and then make do with a smaller one.
 */
#include "search/fleet/step.h"

/* A fleet with more types has only so many tried in one step. */
#define TRIED_TYPES 10

/* A smaller share of the cost may be rounding. */
#define LEAST_GAIN 1e-9

/* What the route would cost with an unused vehicle, if that had to wait just as long. */
static double cost_with(const Step *step, const SearchRoute *route, const SearchRoute *unused)
{
    const Fleet *fleet = step->fleet;
    const Visit *first = &route->visits[0];
    const Visit *last = &route->visits[route->count - 2];
    double overload = route_overload(fleet, unused->vehicle, route->totals.load, 0);
    if (overload > 0 && !step->allows_overload)
        return INFINITY;
    double added = fleet_distance(fleet, 2 * unused->number + START, first[1].node) - first->leg +
                   fleet_distance(fleet, last->node, 2 * unused->number + FINISH) - last->leg;
    double distance = route->totals.distance + added;
    const Rates *rates = &unused->rates;
    double duration = route->totals.duration + distance * unused->unit_time -
                      route->totals.distance * route->unit_time;
    return rates->fixed + rates->distance * distance + rates->mileage * route->totals.mileage +
           rates->duration * duration +
           route->overload_rate *
               (overload + route_overtime(unused, duration) + route_overrange(unused, distance));
}

void move_to_cheaper_vehicle(Step *step, SearchRoute *route)
{
    const Fleet *fleet = step->fleet;
    if (route->count == 2 || route_first_free(route) > 1 || route->totals.broken)
        return;
    double before = route->totals.cost + route->overload_rate * totals_violation(&route->totals);
    double least = before * (1 - LEAST_GAIN);
    SearchRoute *best = NULL;
    int tried = fleet->type_count < TRIED_TYPES ? fleet->type_count : TRIED_TYPES;
    int type = random_below(step->random, fleet->type_count);
    for (int i = 0; i < tried; i++, type = type + 1 < fleet->type_count ? type + 1 : 0) {
        SearchRoute *unused = plan_unused_route(step->plan, type);
        double cost = unused ? cost_with(step, route, unused) : INFINITY;
        best = cost < least ? unused : best;
        least = cost < least ? cost : least;
    }
    host_work(fleet->host, 10 * (uint64_t)tried);
    if (!best || !move_exchange_visits(step, route, best))
        return;
    if ((step->allows_overload ? best->totals.broken : !route_is_valid(best)) ||
        !(best->totals.cost + best->overload_rate * totals_violation(&best->totals) < before))
        move_exchange_visits(step, route, best);
}
