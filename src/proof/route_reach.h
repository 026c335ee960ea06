/* Finds the sites that a route can reach, as reach.h does, but for any number of paths. */
#ifndef ORIENTEERING_PROOF_ROUTE_REACH_H
#define ORIENTEERING_PROOF_ROUTE_REACH_H

#include "model/reach.h"
#include "model/incumbent.h"

/* Measures routes that have the node on this path. The other paths count as coming before it. */
Reach route_reach_of_path(Host *host, const Problem *problem, int vehicle);

/*
 * Returns, for each node, a lower bound on the length of any route through it. The bounds are all 0
 * if they would take too much work.
 */
double *route_reach_lengths(Host *host, const Problem *problem);

/*
 * Returns the greatest length of a route that could beat the incumbent's, with a margin for
 * rounding.
 */
double route_reach_limit(const Incumbent *incumbent);

#endif
