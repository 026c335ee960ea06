/*
 * The part of a network that routes can use, with its edges split so that every place is a vertex.
 * Every path in it obeys the rules on turns, and has their costs.
 */
#ifndef ORIENTEERING_NETWORK_STREET_GRAPH_H
#define ORIENTEERING_NETWORK_STREET_GRAPH_H

#include "graph/digraph.h"
#include "model/problem.h"
#include "network/network.h"

#define EDGE_END (-1)

/* The stretch of an edge that an ArcPair stands for. */
typedef struct {
    int edge;     /* NO_EDGE for a link of no length between two vertices at one place */
    int nodes[2]; /* at whose places it begins and ends, or EDGE_END */
} EdgePart;

typedef struct StreetGraph StreetGraph;
struct StreetGraph {
    const Network *network;
    const Place *places; /* of each node */
    double limit;        /* see street_travel_limit */

    /*
     * Of each node: the vertex that its legs leave from, the one that they arrive at, and one
     * between those that other paths may pass. They differ only near a rule on turns, since a
     * vehicle that stops may turn round and one that passes may not. They are NO_VERTEX for a free
     * terminal, a node with no place, and one that is out of all reach.
     */
    int *vertex, *arrival, *passing;

    ArcPair *pairs;
    EdgePart *parts;
    int part_count;
    Digraph digraphs[2]; /* by heading */

    /* If the network needs lengths: that of each part, and the step to which costs are rounded. */
    double *lengths;
    double cost_step;

    /*
     * The same streets without rules, or NULL if the rules change nothing. Its vertices keep their
     * numbers here. With it come its vertex for each vertex here, and its part for each part here,
     * which is negative for a part of no length.
     */
    const StreetGraph *unruled;
    int *unruled_vertex, *unruled_part;
};

/*
 * Keeps every path that a route of the problem could take, and the places of all fixed terminals.
 */
StreetGraph street_graph_new(const Network *network, const Problem *problem, const Place *places);

/* No route of the problem travels more than this, in the edges' costs, rounding included. */
double street_travel_limit(const Problem *problem);

/* A route that stops on its way can be quicker than any one leg, but not than a path in this. */
static inline const StreetGraph *street_graph_unruled(const StreetGraph *graph)
{
    return graph->unruled ? graph->unruled : graph;
}

/* The share of its edge at which one end of a part lies. */
static inline double part_share(const StreetGraph *graph, const EdgePart *part, int end)
{
    return part->nodes[end] == EDGE_END ? end : graph->places[part->nodes[end]].share;
}

/* The part's share of an amount that belongs to its whole edge. */
static inline double part_amount(const StreetGraph *graph, const EdgePart *part, double amount)
{
    return amount_between(amount, part_share(graph, part, 0), part_share(graph, part, 1));
}

/* Without the turn onto it. Some tables close a street by a huge cost, which becomes INFINITY. */
static inline double part_cost(const StreetGraph *graph, const EdgePart *part, int direction)
{
    double cost = cost_of_part(graph->network->edges[part->edge].cost[direction],
                               part_share(graph, part, 0), part_share(graph, part, 1));
    return cost <= graph->limit ? cost : INFINITY;
}

#endif
