/*
 * The part of a network that routes can use, with its edges split so that every place is a vertex.
 */
#ifndef ORIENTEERING_NETWORK_STREET_GRAPH_H
#define ORIENTEERING_NETWORK_STREET_GRAPH_H

#include "model/problem.h"
#include "graph/digraph.h"
#include "network/network.h"

/* The stretch of an edge that an ArcPair stands for. */
typedef struct {
    int edge;
    int nodes[2]; /* at whose places it begins and ends, or -1 for the edge's own end */
} EdgePart;

typedef struct {
    const Network *network;
    const Place *places; /* of each node */

    /* Of each node. NO_VERTEX if it is a free terminal, has no place, or is out of all reach. */
    int *vertex;

    ArcPair *pairs;
    EdgePart *parts;
    int part_count;
    Digraph digraphs[2]; /* by heading */
} StreetGraph;

/*
 * Keeps every path that a route of the problem could take, and the places of all fixed terminals.
 */
StreetGraph street_graph_new(const Network *network, const Problem *problem, const Place *places);

/* No route of the problem travels more than this, in the edges' costs, rounding included. */
double street_travel_limit(const Problem *problem);

#endif
