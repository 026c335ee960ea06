/* Chooses the sites whose costs are worth measuring. */
#ifndef ORIENTEERING_NETWORK_SITES_H
#define ORIENTEERING_NETWORK_SITES_H

#include "model/solution.h"
#include "network/street_graph.h"

typedef struct {
    Problem problem; /* on the terminals and the chosen sites */
    int *nodes;      /* the original of each */

    /* The cost of a leg to the nearest finish, from each vertex. NULL if some finish is free. */
    const double *after;

    /* Of each original node: the next one that a visit to it takes in, or START for none. */
    int *followers;
    int original_count;
    const double *original_prizes;
} StreetSites;

/*
 * Leaves out the sites that no route can reach. A fleet keeps its required and planned sites all
 * the same, and keeps its order. For one route, the sites are sorted by their places and `points`,
 * and those at one place that need no service become one site.
 */
StreetSites street_sites_choose(const StreetGraph *graph, const Problem *whole,
                                const double *points);

/* The same solution on the original nodes. */
Solution street_sites_expand(Host *host, const StreetSites *sites, const Solution *solution);

/* The prize of a solution on the original nodes. That of a merged site is rounded up. */
double street_sites_prize(const StreetSites *sites, const Solution *expanded);

#endif
