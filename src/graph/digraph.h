/* A directed graph with costs, laid out for searching in one heading. */
#ifndef ORIENTEERING_GRAPH_DIGRAPH_H
#define ORIENTEERING_GRAPH_DIGRAPH_H

#include <math.h>

#include "base/host.h"
#include "graph/arcs.h"

typedef struct {
    double cost;
    int head;
    int origin; /* 2 * its ArcPair + its direction */
} OutArc;

/* Vertex v has arcs[first[v]] to arcs[first[v + 1] - 1]. */
typedef struct {
    int vertex_count;
    int *first;
    OutArc *arcs;
    const double *lengths; /* of each ArcPair, to choose among equal costs; may be NULL */
} Digraph;

/* INWARD turns every arc round. Loops are left out, as no shortest path needs one. */
Digraph digraph_new(Host *host, int vertex_count, const ArcPair *pairs, int pair_count,
                    Heading heading);

#endif
