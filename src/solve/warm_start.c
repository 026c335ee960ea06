#include "solve/warm_start.h"

#include <float.h>

#define DROPPED (-1)

/* The reduced node of each original one. A member of a terminal is visited with it anyway. */
static int *find_owners(Host *host, const Problem *original, const Reduction *reduction)
{
    int *owner = HOST_NEW(host, int, original->node_count);
    int terminals = problem_first_site(original);
    for (int node = 0; node < original->node_count; node++)
        owner[node] = node < terminals ? node : DROPPED;
    for (int node = terminals; node < reduction->problem.node_count; node++) {
        for (int slot = reduction->first[node]; slot < reduction->first[node + 1]; slot++)
            owner[reduction->members[slot]] = node;
        host_work(host, 10);
    }
    return owner;
}

WarmStart warm_start_reduce(Host *host, const WarmStart *warm, const Problem *original,
                            const Reduction *reduction, const PrizeUnit *unit)
{
    int *owner = find_owners(host, original, reduction);
    int *last_route = HOST_NEW(host, int, reduction->problem.node_count);
    Solution *routes = HOST_NEW(host, Solution, warm->route_count);
    for (int i = 0; i < warm->route_count; i++) {
        routes[i].nodes = HOST_NEW(host, int, warm->routes[i].count);
        for (int position = 0; position < warm->routes[i].count; position++) {
            int node = owner[warm->routes[i].nodes[position]];
            host_work(host, 6);
            if (node == DROPPED || last_route[node] == i + 1)
                continue;
            last_route[node] = i + 1;
            routes[i].nodes[routes[i].count++] = node;
        }
    }
    host_free(host, last_route);
    host_free(host, owner);

    WarmStart reduced = *warm;
    reduced.routes = routes;
    /* The margin covers the rounding of each prize to its unit, of the sum and of this product. */
    reduced.bound = warm->bound / unit->step * unit->per_one * (1 + 8 * DBL_EPSILON);
    return reduced;
}
