/* Turns any solution, or none, into a plan that annealing can go on from. */
#include "model/earlier_plan.h"
#include "search/fleet/anneal.h"

/* A route that trimming does not repair loses this share of its visits at a time, from its end. */
#define CUT_SHARE 16

static void append_repaired(Step *step, Route given)
{
    const Fleet *fleet = step->fleet;
    Plan *plan = step->plan;
    SearchRoute *route = &plan->routes[route_vehicle(given)];
    int count = 0;
    for (int i = 1; i < given.count - 1; i++) {
        int site = given.nodes[i];
        if (plan_serves(plan, site) || !problem_allows(fleet->problem, route->number, site))
            continue;
        plan->served[fleet->sites[site].item] = true;
        step->buffer[count++] = site;
    }
    for (int i = 0; i < count; i++)
        plan->served[fleet->sites[step->buffer[i]].item] = false;
    plan_set_tail(plan, route, route_first_free(route) - 1, step->buffer, count);

    step_begin(step);
    move_trim(step, route, NO_SITE);
    while (!route_is_valid(route) && route->count - 1 > route_first_free(route)) {
        int removed = 1 + (route->count - 2 - route_first_free(route)) / CUT_SHARE;
        plan_remove(plan, route, route->count - 1 - removed, removed);
    }
}

static bool has_invalid_route(const Plan *plan)
{
    for (int vehicle = 0; vehicle < plan->fleet->problem->vehicle_count; vehicle++)
        if (!route_is_valid(&plan->routes[vehicle]))
            return true;
    return false;
}

void start_from(Step *step, const Solution *solution)
{
    Host *host = step->fleet->host;
    const Problem *problem = step->fleet->problem;
    Solution planned = solution_new(host, problem);
    earlier_plan_write(host, problem, true, &planned);
    plan_load(step->plan, &planned);
    for (int position = 0; solution && position < solution->count;) {
        Route route = solution_route_at(problem, solution, position);
        append_repaired(step, route);
        position += route.count;
    }

    /* Locked visits may be valid only along with the rest of the earlier plan. */
    if (has_invalid_route(step->plan)) {
        earlier_plan_write(host, problem, false, &planned);
        plan_load(step->plan, &planned);
    }
    plan_accept(step->plan);
    step_calibrate(step);
    host_free(host, planned.nodes);
}
