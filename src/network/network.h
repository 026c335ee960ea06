/* A street network in a form that does not depend on the order of its rows. */
#ifndef ORIENTEERING_NETWORK_NETWORK_H
#define ORIENTEERING_NETWORK_NETWORK_H

#include "network/lines.h"

typedef struct Turns Turns;

/* An arc is one direction of an edge, numbered 2 * edge + direction. So arc ^ 1 is its reverse. */
typedef struct {
    Host *host;
    const Spheroid *spheroid; /* if coordinates are longitude and latitude, else NULL */
    int dimensions;           /* 3 if every line has a z, else 2 */
    bool was_noded;           /* the edges are pieces of lines that had no source and target */
    bool costs_are_lengths;
    double cost_scale;  /* the decimal_scale of the costs of all rows, and of their turns */
    bool needs_lengths; /* the caller sets this if the problem is to get its legs' lengths */

    Edge *edges; /* along a Hilbert curve, so that neighbours are near in memory */
    int edge_count, vertex_count;
    double *prizes;          /* of each edge; NULL unless the table was to have them */
    const TurnRules **rules; /* of each arc, or NULL; the array is NULL if no row has rules */
    Turns *turns;            /* NULL if the rules change nothing; see turns.h */

    /* The arcs that leave vertex v, open or not, are incident[first[v] .. first[v + 1] - 1]. */
    int *first, *incident;
} Network;

/* Takes over the table's lines and rules, and empties it. */
Network network_new(EdgeTable *table, const Spheroid *spheroid);

static inline int arc_tail(const Network *network, int arc)
{
    return network->edges[arc / 2].ends[arc % 2];
}

static inline int arc_head(const Network *network, int arc)
{
    return arc_tail(network, arc ^ 1);
}

static inline double arc_cost(const Network *network, int arc)
{
    return network->edges[arc / 2].cost[arc % 2];
}

static inline bool arc_is_open(const Network *network, int arc)
{
    return arc_cost(network, arc) < INFINITY;
}

/* The id of the row that the arc comes from. */
static inline int64_t arc_id(const Network *network, int arc)
{
    return arc % 2 == FORWARD ? network->edges[arc / 2].id : network->edges[arc / 2].back_id;
}

/* What it costs a search to go along the edge from this end of it. */
static inline double edge_cost_from(const Edge *edge, int end, Heading heading)
{
    return edge->cost[heading == OUTWARD ? end : !end];
}

static inline bool edge_is_open(const Edge *edge)
{
    return edge->cost[FORWARD] < INFINITY || edge->cost[BACKWARD] < INFINITY;
}

static inline double edge_length(const Network *network, int edge)
{
    return line_length(network->host, network->spheroid, &network->edges[edge]);
}

/* The vertex at which a place lies, or NO_VERTEX if it lies between the ends of its edge. */
static inline int place_vertex(const Network *network, const Place *place)
{
    if (place->share > 0 && place->share < 1)
        return NO_VERTEX;
    return network->edges[place->edge].ends[place->share == 1];
}

#endif
