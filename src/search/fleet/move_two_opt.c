/* 2-opt within a route. Removing strings cannot turn a long run of visits round. */
#include <assert.h>

#include "search/fleet/step.h"

/* A new leg has to be shorter than the one that it replaces, so few related sites can serve. */
#define TRIED_RELATED 6

/* A gain below this share of the route's distance may be rounding. */
#define LEAST_GAIN 1e-9

static void improve_at(Step *step, SearchRoute *route, int node)
{
    const Fleet *fleet = step->fleet;
    const Slot *slots = step->plan->slots;
    const int *related = fleet_related(fleet, node);
    const Visit *visits = route->visits;
    int own = slots[node].position;
    double longer = visits[own].leg > visits[own - 1].leg ? visits[own].leg : visits[own - 1].leg;
    for (int i = 0; i < TRIED_RELATED && i < fleet->related.width; i++) {
        double joined = fleet_distance(fleet, node, related[i]);
        host_work(fleet->host, 12 + fleet->distances.ticks);
        if (joined >= longer)
            break;
        Slot slot = slots[related[i]];
        if (slot.vehicle != route->number || slot.position == own)
            continue;
        int low = own < slot.position ? own : slot.position;
        int high = own + slot.position - low;
        for (int back = 0; back < 2 && low - back >= route_first_free(route) - 1; back++) {
            const Visit *a = &visits[low - back];
            const Visit *b = &visits[high - back];
            double gain = a->leg + b->leg - joined -
                          (back ? fleet_distance(fleet, a->node, b->node)
                                : fleet_distance(fleet, a[1].node, b[1].node));
            if (gain > LEAST_GAIN * route->totals.distance) {
                double before = route->totals.distance;
                bool was_valid = route_is_valid(route);
                plan_reverse(step->plan, route, low - back + 1, high - back);
                assert(route_changed_by(route, before, -gain));
                (void)before;
                if (was_valid && !route_is_valid(route))
                    plan_reverse(step->plan, route, low - back + 1, high - back);
                return;
            }
        }
    }
}

void move_two_opt(Step *step)
{
    const Slot *slots = step->plan->slots;
    if (step->fleet->looseness <= LOOSE || !step->fleet->distances.symmetric)
        return;
    for (int i = 0; i < step->candidate_count; i++) {
        int site = step->candidates[i];
        if (slots[site].vehicle != UNVISITED)
            improve_at(step, &step->plan->routes[slots[site].vehicle], site);
    }
    for (int i = 0; i < step->open_count; i++)
        for (int k = 0; k < step->open[i].gap_count; k++) {
            int site = step->open[i].gaps[k];
            if (slots[site].vehicle != UNVISITED)
                improve_at(step, &step->plan->routes[slots[site].vehicle], site);
        }
}
