/*
 * Puts a site into a route whatever it costs, in place of a run of visits. Greedy insertion alone
 * would never go to a far cluster, as the first visit there has to pay for the whole way.
 */
#include "search/fleet/insertion.h"

/* So many related sites are drawn to find a route. If none is visited, a random route is taken. */
#define NEAR_DRAWS 3

/* On a long route, only positions this near to that visit, or to a random one, are tried. */
#define MAX_TRIED 64

/* The loss at each position is blurred by up to this many times itself, to vary the choice. */
#define LOSS_NOISE 1.5

/*
 * With windows, half of the time up to so many more visits make way on each side, for neighbours.
 */
#define MAX_CLEARED 5

/*
 * Without windows, up to so many related sites come along, if they fit near it at a modest detour.
 */
#define MAX_NEIGHBOURS 18
#define NEIGHBOUR_LEGS 4
#define NEIGHBOUR_DETOUR 2 /* in mean visits */

static SearchRoute *choose_route(Step *step, int site, int *centre)
{
    Plan *plan = step->plan;
    const int *related = fleet_related(step->fleet, site);
    for (int tries = 0; tries < NEAR_DRAWS; tries++) {
        Slot slot = plan->slots[related[random_below(step->random, step->fleet->related.width)]];
        *centre = slot.position;
        if (slot.vehicle != UNVISITED)
            return &plan->routes[slot.vehicle];
    }
    SearchRoute *route =
        &plan->routes[random_below(step->random, step->fleet->problem->vehicle_count)];
    *centre = random_below(step->random, route->count);
    return route;
}

/* The first position after `position` that can follow the site in time, or none. */
static int next_in_time(const Step *step, const SearchRoute *route, int position, int site,
                        double *lost)
{
    const Fleet *fleet = step->fleet;
    const Site *own = &fleet->sites[site];
    const Visit *visits = route->visits;
    double there = fleet_distance(fleet, visits[position].node, site);
    double arrival = visits[position].departure + there * route->unit_time;
    if (fleet->timed && arrival > own->hull.close)
        return NO_POSITION;
    double done = fmax(arrival, own->hull.open) + own->service;
    *lost = 0;
    for (int next = position + 1; next < route->count && next <= position + MAX_TRIED; next++) {
        double onward = fleet_distance(fleet, site, visits[next].node);
        there -= visits[next - 1].leg;
        host_work(fleet->host, 9 + fleet->distances.ticks);
        double latest = route->has_break ? route->details[next].latest : visits[next].latest;
        if (!fleet->timed || done + onward * route->unit_time <= latest) {
            *lost += step->time_weight * (there + onward) * route->unit_time;
            return next;
        }
        *lost += step_priority(step, visits[next].node);
    }
    return NO_POSITION;
}

/* The run of visits that the site had best replace, by the position before it. */
static Span choose_run(Step *step, const SearchRoute *route, int centre, int site)
{
    int first = route_first_free(route) - 1;
    int end = route->count - 1;
    if (end - first > 4 * MAX_TRIED) {
        first = centre - MAX_TRIED > first ? centre - MAX_TRIED : first;
        end = first + 2 * MAX_TRIED < end ? first + 2 * MAX_TRIED : end;
    }
    Span best = {NO_POSITION, 0};
    double least = INFINITY;
    for (int position = first; position < end; position++) {
        double lost = 0;
        int next = next_in_time(step, route, position, site, &lost);
        lost *= 1 + LOSS_NOISE * random_unit(step->random);
        if (next != NO_POSITION && lost < least) {
            least = lost;
            best = (Span){position, next - position - 1};
        }
    }
    host_work(step->fleet->host, (uint64_t)(end - first) * (4 + step->fleet->distances.ticks));
    return best;
}

static Span widen(Step *step, const SearchRoute *route, Span run)
{
    int last = run.first + run.count + random_below(step->random, MAX_CLEARED + 1);
    int before = run.first - random_below(step->random, MAX_CLEARED + 1);
    last = last < route->count - 2 ? last : route->count - 2;
    before = before > route_first_free(route) - 1 ? before : route_first_free(route) - 1;
    return (Span){before, last - before};
}

static void insert_neighbours(Step *step, SearchRoute *route, int site)
{
    const Fleet *fleet = step->fleet;
    const int *related = fleet_related(fleet, site);
    int wanted = random_below(step->random, MAX_NEIGHBOURS);
    for (int i = 0; i < wanted && i < fleet->related.width; i++) {
        if (plan_serves(step->plan, related[i]) ||
            !problem_allows(fleet->problem, route->number, related[i]))
            continue;
        Insertion best = {NO_POSITION, NEIGHBOUR_DETOUR * step->mean_time * route->vehicle->speed};
        int own = plan_position(step->plan, site);
        for (int position = own - NEIGHBOUR_LEGS; position < own + NEIGHBOUR_LEGS; position++)
            if (position >= route_first_free(route) - 1 && position < route->count - 1)
                insertion_try(fleet, route, position, related[i], &best);
        host_work(fleet->host, (3 + 2 * fleet->distances.ticks) * 2 * NEIGHBOUR_LEGS);
        if (best.position != NO_POSITION)
            plan_insert(step->plan, route, best.position, related[i]);
    }
}

void move_force_in(Step *step, int site)
{
    int centre = 0;
    SearchRoute *route = choose_route(step, site, &centre);
    if (plan_serves(step->plan, site) || !problem_allows(step->fleet->problem, route->number, site))
        return;
    Span run = choose_run(step, route, centre, site);
    if (run.first == NO_POSITION)
        return;
    if (step->fleet->timed && random_below(step->random, 2))
        run = widen(step, route, run);
    if (run.count > 0)
        step_remove(step, route, run.first + 1, run.count);
    plan_insert(step->plan, route, run.first, site);
    step_note_gap(step, route, run.first);
    if (!step->fleet->timed && plan_weight(step->plan, site) == 0)
        insert_neighbours(step, route, site);
    move_trim(step, route, site);
}
