/* A route: all paths in one list of nodes, terminals included, as in 0, 7, 5, 1, 2, 9, 3. */
#ifndef ORIENTEERING_ROUTE_H
#define ORIENTEERING_ROUTE_H

#include "core/problem.h"

typedef struct {
    int *nodes;
    int count;
} Route;

/* An empty route with room for every node. */
Route route_new(Host *host, const Problem *problem);
void route_copy(Route *target, const Route *source);

/* Each start joined straight to its finish. */
void route_set_direct(Route *route, const Problem *problem);

/* Writes the predecessor and successor of each node on the route, taken as a cycle. */
void route_link(const Route *route, int (*links)[2]);

/*
 * The figure that is held against the budget. Along each path, from the service of its start,
 * `sum += leg + service` in visiting order, as PostGIS adds; then the paths' sums in order.
 */
double route_length(Host *host, const Problem *problem, const Route *route);
double route_prize(const Problem *problem, const Route *route);

#endif
