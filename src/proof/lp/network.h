/* The complete graph that the linear programs draw their edges from. */
#ifndef ORIENTEERING_NETWORK_H
#define ORIENTEERING_NETWORK_H

#include "core/reach.h"
#include "core/standing.h"

#define NETWORK_NEIGHBOURS 4

/* An edge leaves by OUT and arrives by IN. An undirected graph has the one port OUT. */
enum {
    OUT,
    IN
};

typedef struct {
    Host *host;
    Standing *standing;

    /* The nodes that a better route could visit, in an order that keeps each cluster together. */
    Problem problem;
    int *original; /* each node's number in the standing's problem */
    int count, terminals;
    int in_port; /* IN if directed, else OUT */
    bool round_trip;

    int *parent;     /* in a minimum spanning tree, or -1 */
    int *neighbours; /* NETWORK_NEIGHBOURS near nodes of each, or -1 */

    double *detours; /* see detour.h */
    Reach *reaches;  /* of each path; NULL if there are too many */
    double limit;    /* no route of interest costs more */

    /* Powers of two that bring a usual leg and a usual prize near to 1. */
    double cost_scale, prize_scale;
} Network;

/* NULL if the graph would have more than `most_nodes`. A GOAL_QUOTA standing must have a route. */
Network *network_new(Standing *standing, int most_nodes);

/* How many edges a route has at this port of a node that it visits. */
static inline int network_degree(const Network *network, int node, int port)
{
    if (network->in_port == OUT)
        return node < network->terminals ? 1 : 2;
    return node >= network->terminals || port == (node == START ? OUT : IN);
}

/* No more than the cost of the leg, and much quicker to find on a spheroid. */
double network_leg_floor(const Network *network, int from, int to);

/* How near two nodes are, whatever the direction. A free finish is near nothing. */
double network_distance(const Network *network, int a, int b);
uint64_t network_distance_ticks(const Problem *problem);

/*
 * Whether a route of interest could use an edge of this cost. The one path that goes straight to
 * its finish is not of interest, as the standing began with it.
 */
bool network_admits(const Network *network, int from, int to, double cost);

/* A value (see frontier.h) times this is a scaled one. */
static inline double network_value_scale(const Network *network)
{
    return network->problem.goal == GOAL_PRIZE ? network->prize_scale : network->cost_scale;
}

#endif
