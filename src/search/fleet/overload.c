/*
 * When vehicles are nearly full, few exchanges of sites keep every route within its capacity, and a
 * search among valid plans is stuck. A passing overload lets it through. One penalty for the whole
 * fleet would have to be very high for a hundred routes to be valid at once. So each route has its
 * own, which rises while the route is overloaded and falls slowly while it is not.
 */
#include "search/fleet/overload.h"

/* An overload of one mean visit costs so many legs at first, and never fewer than so many. */
#define FIRST_RATE 1.0
#define LEAST_RATE 0.01

/* The penalty stays below so many times the cost of a route, to keep the digits of that cost. */
#define MOST_RATE 1e4

void overload_allow(Step *step)
{
    const Fleet *fleet = step->fleet;
    step->allows_overload = fleet->load_share <= MAX_LOAD_SHARE;
    for (int vehicle = 0; vehicle < fleet->problem->vehicle_count; vehicle++)
        step->plan->routes[vehicle].overload_rate = FIRST_RATE * step->mean_leg_cost;
}

void overload_adapt(Step *step, double share, double log_growth)
{
    if (!step->allows_overload)
        return;
    SearchRoute *routes = step->plan->routes;
    int vehicles = step->fleet->problem->vehicle_count;

    /* The last overload would move from route to route, so then all penalties rise together. */
    double growth = exp(log_growth);
    double decay = share > 0 ? exp(-log_growth * share / (1 - share)) : growth;
    double inverses = 0;
    int used = 0;
    for (SearchRoute *route = routes; route < routes + vehicles; route++) {
        if (route->count == 2)
            continue;
        double rate =
            route->overload_rate * (totals_violation(&route->totals) > 0 ? growth : decay);
        rate = fmax(rate, LEAST_RATE * step->inner_leg_cost);
        route->overload_rate = fmin(rate, MOST_RATE * step->greatest_route_cost);
        inverses += step->mean_leg_cost / route->overload_rate;
        used++;
    }

    /* An unused vehicle has the harmonic mean, which a few stuck routes do not sway. */
    for (SearchRoute *route = routes; used > 0 && route < routes + vehicles; route++)
        if (route->count == 2)
            route->overload_rate = step->mean_leg_cost * used / inverses;
    host_work(step->fleet->host, 3 * (uint64_t)vehicles + 10 * (uint64_t)used);
}

int overload_random_visit(const Step *step)
{
    int vehicles = step->fleet->problem->vehicle_count;
    const SearchRoute *route = step_random_route(step);
    uint64_t passed = 0;
    for (; totals_violation(&route->totals) == 0; passed++)
        route = &step->plan->routes[route->number + 1 < vehicles ? route->number + 1 : 0];
    host_work(step->fleet->host, 2 * passed);
    return route->visits[1 + random_below(step->random, route->count - 2)].node;
}

void overload_end(Step *step)
{
    step->allows_overload = false;
    for (int vehicle = 0; vehicle < step->fleet->problem->vehicle_count; vehicle++) {
        SearchRoute *route = &step->plan->routes[vehicle];
        if (route_is_valid(route))
            continue;
        step_begin(step);
        move_trim(step, route, NO_SITE);

        /* In a matrix, taking a visit out can break a route. The best plan then stands. */
        if (!route_is_valid(route))
            plan_undo(step->plan);
        plan_accept(step->plan);
    }
}
