#include "search/fleet/best.h"

#include <string.h>

#include "base/array.h"

Best best_new(const Plan *plan)
{
    int vehicles = plan->fleet->problem->vehicle_count;
    Best best = {plan, .objective.required = -1};
    best.routes = HOST_NEW(plan->fleet->host, BestRoute, vehicles);
    best.stale = HOST_NEW(plan->fleet->host, int, vehicles);
    for (int vehicle = 0; vehicle < vehicles; vehicle++)
        best_note_change(&best, vehicle);
    return best;
}

void best_note_change(Best *best, int vehicle)
{
    if (!best->routes[vehicle].is_stale)
        best->stale[best->stale_count++] = vehicle;
    best->routes[vehicle].is_stale = true;
}

/* A running sum that is within its drift of the best plan's is the same sum. */
static double snap(double value, double best)
{
    return fabs(value - best) <= DRIFT * best ? best : value;
}

bool best_consider(Best *best, double cost, double travel)
{
    const Plan *plan = best->plan;
    const Fleet *fleet = plan->fleet;
    Objective objective = {.required = fleet->required_count - plan->tally.missing,
                           .prize = plan->tally.prize,
                           .cost = snap(cost, best->objective.cost),
                           .travel = snap(travel, best->objective.travel)};
    if (fabs(plan_prize(plan) - best_prize(best)) < DRIFT * fleet->prizes.least)
        objective.prize = best->objective.prize;
    if (objective_compare(&fleet->prizes, &objective, &best->objective) < BY_TRAVEL)
        return false;
    best->objective = objective;
    while (best->stale_count > 0) {
        const SearchRoute *route = &plan->routes[best->stale[--best->stale_count]];
        BestRoute *kept = &best->routes[route->number];
        ARRAY_RESERVE(plan->fleet->host, kept->nodes, kept->capacity, route->count);
        for (int position = 0; position < route->count; position++)
            kept->nodes[position] = route->visits[position].node;
        kept->count = route->count;
        kept->is_stale = false;
        host_work(plan->fleet->host, 10 + (uint64_t)route->count);
    }
    return true;
}

void best_write(const Best *best, Solution *solution)
{
    solution->count = 0;
    for (int vehicle = 0; vehicle < best->plan->fleet->problem->vehicle_count; vehicle++) {
        const BestRoute *route = &best->routes[vehicle];
        memcpy(solution->nodes + solution->count, route->nodes, (size_t)route->count * sizeof(int));
        solution->count += route->count;
    }
    host_work(best->plan->fleet->host, 10 + (uint64_t)solution->count);
}
