/* A street network in a form that owes nothing to the order of its rows. */
#ifndef ORIENTEERING_NETWORK_NETWORK_H
#define ORIENTEERING_NETWORK_NETWORK_H

#include "network/edge_table.h"
#include "network/plane.h"

typedef struct {
    Host *host;
    const Spheroid *spheroid; /* if coordinates are longitude and latitude, else NULL */
    int dimensions;           /* 3 if every line has a z, else 2 */

    Edge *edges; /* along a Hilbert curve, so that neighbours are near in memory */
    int edge_count, vertex_count;

    /* Vertex v has incident[first[v]] to incident[first[v + 1] - 1], each as 2 * edge + end. */
    int *first, *incident;
} Network;

/* Takes over the table's lines, and empties it. */
Network network_new(EdgeTable *table, const Spheroid *spheroid);

/* What it costs a search to go along the edge from this end of it. */
static inline double edge_cost_from(const Edge *edge, int end, Heading heading)
{
    return edge->cost[heading == OUTWARD ? end : !end];
}

static inline bool edge_is_open(const Edge *edge)
{
    return edge->cost[FORWARD] < INFINITY || edge->cost[BACKWARD] < INFINITY;
}

#define NO_EDGE (-1)

/* A place on an edge. */
typedef struct {
    int edge;     /* or NO_EDGE, for none */
    int segment;  /* it lies between this point of the line and the next */
    double share; /* of the edge's length from its source; 0 and 1 are its vertices */
    double point[3];
} Place;

static inline int place_vertex(const Network *network, const Place *place)
{
    if (place->share > 0 && place->share < 1)
        return NO_VERTEX;
    return network->edges[place->edge].ends[place->share == 1];
}

#endif
