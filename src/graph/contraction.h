/* A contraction hierarchy: every shortest path can be had by going up in rank, and then down. */
#ifndef ORIENTEERING_GRAPH_CONTRACTION_H
#define ORIENTEERING_GRAPH_CONTRACTION_H

#include "graph/digraph.h"

/* A neighbour of a vertex, by arcs of the graph or by shortcuts. */
typedef struct {
    double cost[2]; /* by heading: to it, and from it */
    int vertex;
    int hops; /* about how many arcs of the graph it stands for */
} Shortcut;

/* A run of the array of all shortcuts. */
typedef struct {
    int first, count;
} ShortcutList;

typedef struct {
    int vertex_count;
    int *order; /* the vertices by rising rank */
    ShortcutList
        *upward; /* of each vertex: its run of `shortcuts`, which all lead to higher ranks */
    Shortcut *shortcuts;
    double (*lengths)[2]; /* of each shortcut, by heading; NULL if the graph has none */
} Hierarchy;

/*
 * With the `lengths` of the pairs, which may be NULL, it keeps the shortest of the cheapest paths.
 * It gives up, and returns false, when host_now passes the deadline.
 */
bool hierarchy_build(Host *host, int vertex_count, const ArcPair *pairs, const double *lengths,
                     int pair_count, double deadline, Hierarchy *hierarchy);

void hierarchy_free(Host *host, Hierarchy *hierarchy);

#endif
