/*
 * Annealing counts only prize, cost and travel. This pass then tries the changes that leave those
 * as they are: a route is turned round or handed to another vehicle, or a visit moves to a place
 * where it adds just as much travel. The evaluator says whether that lowers the time on duty, or
 * lets the work start earlier, or uses an earlier vehicle.
 */
#include "search/fleet/anneal.h"

/* A visit is tried so many places along its own route, and beside so many related sites. */
#define OWN_PLACES 24
#define TRIED_RELATED 8

/* Travel that is more by this share of the legs concerned is not worth evaluating. */
#define SAME_TRAVEL 1e-9

typedef struct {
    Step *step;
    double origin;
    Objective *objectives; /* by vehicle */
    double deadline;
    int changes;
} Ties;

static bool has_time(const Ties *ties)
{
    return host_now(ties->step->fleet->host) < ties->deadline;
}

static Objective objective_of(const Ties *ties, const SearchRoute *route, bool *valid)
{
    const Fleet *fleet = ties->step->fleet;
    Route nodes = {ties->step->buffer, route->count};
    for (int position = 0; position < route->count; position++)
        ties->step->buffer[position] = route->visits[position].node;
    Evaluation evaluation = route_evaluate(fleet->host, fleet->problem, nodes);
    *valid &= evaluation.valid;
    return route_objective(fleet->problem, nodes, &evaluation, ties->origin);
}

/* Accepts the changes to one or two routes if they are better, and otherwise undoes them. */
static bool keep_if_better(Ties *ties)
{
    Plan *plan = ties->step->plan;
    Objective before = {0};
    Objective after = {0};
    Objective own[2];
    bool valid = true;
    for (int i = 0; i < plan->changed_count; i++)
        valid &= route_is_valid(&plan->routes[plan->changed[i]]);
    for (int i = 0; valid && i < plan->changed_count; i++) {
        own[i] = objective_of(ties, &plan->routes[plan->changed[i]], &valid);
        objective_add(&before, &ties->objectives[plan->changed[i]]);
        objective_add(&after, &own[i]);
    }
    if (!valid || objective_compare_costs(&after, &before) <= BY_ROUNDING) {
        plan_undo(plan);
        return false;
    }
    for (int i = 0; i < plan->changed_count; i++)
        ties->objectives[plan->changed[i]] = own[i];
    plan_accept(plan);
    ties->changes++;
    return true;
}

static void try_turning(Ties *ties, SearchRoute *route)
{
    if (route->count - 2 <= route_first_free(route))
        return;
    plan_reverse(ties->step->plan, route, route_first_free(route), route->count - 2);
    keep_if_better(ties);
}

static bool try_exchange(Ties *ties, SearchRoute *route, SearchRoute *other)
{
    return move_exchange_visits(ties->step, route, other) && keep_if_better(ties);
}

static void try_unused_vehicles(Ties *ties, SearchRoute *route)
{
    const Fleet *fleet = ties->step->fleet;
    for (int type = 0; type < fleet->type_count && route->count > 2 && has_time(ties); type++) {
        SearchRoute *other = plan_unused_route(ties->step->plan, type);
        if (other && (type != fleet->type_of[route->number] || other < route) &&
            try_exchange(ties, route, other))
            route = other;
    }
}

static void try_used_vehicles(Ties *ties, SearchRoute *route)
{
    const Fleet *fleet = ties->step->fleet;
    for (SearchRoute *other = ties->step->plan->routes; other < route && has_time(ties); other++)
        if (other->count > 2 && route->count > 2 &&
            fleet->type_of[other->number] != fleet->type_of[route->number])
            try_exchange(ties, route, other);
}

/* Moves a visit to follow the node at a position, if that travels no more and is better. */
static bool try_moving(Ties *ties, int site, SearchRoute *target, int position)
{
    const Fleet *fleet = ties->step->fleet;
    Plan *plan = ties->step->plan;
    Slot slot = plan->slots[site];
    SearchRoute *source = &plan->routes[slot.vehicle];
    const Visit *own = &source->visits[slot.position];
    const Visit *leg = &target->visits[position];
    host_work(fleet->host, 8 + 3 * fleet->distances.ticks);
    if (position < route_first_free(target) - 1 || position > target->count - 2 ||
        leg->node == site || leg[1].node == site ||
        !problem_allows(fleet->problem, target->number, site))
        return false;
    double legs = own[-1].leg + own->leg;
    double saved =
        legs - (source->count > 3 ? fleet_distance(fleet, own[-1].node, own[1].node) : 0);
    double added = fleet_distance(fleet, leg->node, site) +
                   fleet_distance(fleet, site, leg[1].node) - leg->leg;
    if (fabs(added * target->unit_time - saved * source->unit_time) >
        SAME_TRAVEL * (legs + leg->leg) * source->unit_time)
        return false;
    plan_remove(plan, source, slot.position, 1);
    plan_insert(plan, target, position - (target == source && position > slot.position), site);
    return keep_if_better(ties);
}

static void try_other_places(Ties *ties, int site)
{
    const Fleet *fleet = ties->step->fleet;
    Plan *plan = ties->step->plan;
    Slot slot = plan->slots[site];
    if (slot.vehicle == UNVISITED || slot.position < route_first_free(&plan->routes[slot.vehicle]))
        return;
    SearchRoute *route = &plan->routes[slot.vehicle];
    int first = slot.position > OWN_PLACES ? slot.position - OWN_PLACES : 0;
    for (int at = first; at < slot.position + OWN_PLACES && at < route->count - 1; at++)
        if (try_moving(ties, site, route, at))
            return;
    const int *related = fleet_related(fleet, site);
    for (int i = 0; i < TRIED_RELATED && i < fleet->related.width; i++) {
        Slot near = plan->slots[related[i]];
        if (near.vehicle != UNVISITED &&
            (try_moving(ties, site, &plan->routes[near.vehicle], near.position - 1) ||
             try_moving(ties, site, &plan->routes[near.vehicle], near.position)))
            return;
    }
}

bool settle_ties(Step *step, double deadline)
{
    const Fleet *fleet = step->fleet;
    SearchRoute *routes = step->plan->routes;
    int vehicles = fleet->problem->vehicle_count;
    Ties ties = {step, problem_first_departure(fleet->problem),
                 HOST_NEW(fleet->host, Objective, vehicles), deadline, 0};
    plan_accept(step->plan);
    for (int vehicle = 0; vehicle < vehicles; vehicle++)
        ties.objectives[vehicle] = objective_of(&ties, &routes[vehicle], &(bool){true});

    for (int changes = -1; ties.changes > changes && has_time(&ties);) {
        changes = ties.changes;
        for (int vehicle = vehicles - 1; vehicle >= 0; vehicle--)
            try_unused_vehicles(&ties, &routes[vehicle]);

        /* Without windows and breaks, the time on duty does not depend on the order of visits. */
        for (int vehicle = 0; fleet->timed && vehicle < vehicles && has_time(&ties); vehicle++)
            try_turning(&ties, &routes[vehicle]);
        for (int site = fleet->first_site; fleet->timed && site < fleet->count && has_time(&ties);
             site++)
            try_other_places(&ties, site);
        for (int vehicle = 0; fleet->timed && ties.changes == changes && vehicle < vehicles;
             vehicle++)
            try_used_vehicles(&ties, &routes[vehicle]);
    }
    host_free(fleet->host, ties.objectives);
    return ties.changes > 0;
}
