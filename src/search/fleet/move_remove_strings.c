/*
 * Adjacent string removal (Christiaens and Vanden Berghe, 2020). A run of visits is cut from each
 * of a few routes that pass near a seed, which frees room where sites can change hands. A split
 * string leaves a run in its middle in place, and so ruins two parts of one route.
 */
#include "search/fleet/step.h"

/* A split string leaves at most so many visits in place, and mostly far fewer. */
#define MAX_KEPT 100

static void cut_around(Step *step, SearchRoute *route, int position, int longest,
                       double split_share)
{
    Random *random = step->random;
    int first_free = route_first_free(route);
    int visits = route->count - 1 - first_free;
    int length = 1 + random_below(random, visits < longest ? visits : longest);
    int kept = 0;
    if (length > 1 && length < visits && random_unit(random) < split_share) {
        double share = random_unit(random);
        kept = 1 + (int)(share * share * fmin(visits - length, MAX_KEPT));
    }
    int span = length + kept;
    int first = position - random_below(random, span);
    first = first < first_free ? first_free : first;
    first = first + span > route->count - 1 ? route->count - 1 - span : first;
    int head = kept > 0 ? 1 + random_below(random, length - 1) : length;
    if (head < length)
        step_remove(step, route, first + head + kept, length - head);
    step_remove(step, route, first, head);
}

void move_remove_strings(Step *step, int seed, int strings, int longest, double split_share)
{
    Plan *plan = step->plan;
    const int *related = fleet_related(step->fleet, seed);
    uint64_t scan = ++step->scan;
    int i = -1;
    for (; i < step->fleet->related.width && strings > 0; i++) {
        Slot slot = plan->slots[i < 0 ? seed : related[i]];
        if (slot.vehicle == UNVISITED || step->scanned[slot.vehicle] == scan ||
            slot.position < route_first_free(&plan->routes[slot.vehicle]))
            continue;
        step->scanned[slot.vehicle] = scan;
        cut_around(step, &plan->routes[slot.vehicle], slot.position, longest, split_share);
        strings--;
    }
    host_work(step->fleet->host, 60 + 3 * (uint64_t)(i + 1));
}
