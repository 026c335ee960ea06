/* The complete graph that the linear programs draw their edges from. */
#ifndef ORIENTEERING_PROOF_CUTS_COMPLETE_GRAPH_H
#define ORIENTEERING_PROOF_CUTS_COMPLETE_GRAPH_H

#include "model/reach.h"
#include "model/incumbent.h"

/* Each node begins with edges to so many neighbours. Pricing finds the rest in a few rounds. */
#define COMPLETE_GRAPH_NEIGHBOURS 4

/* An edge leaves by OUT and arrives by IN. An undirected graph has the one port OUT. */
enum {
    OUT,
    IN
};

typedef struct {
    Host *host;
    Incumbent *incumbent;

    /* The nodes that a better route could visit, in an order that keeps each cluster together. */
    Problem problem;
    int *original; /* each node's number in the incumbent's problem */
    int count, terminals;
    int in_port; /* IN if directed, else OUT */
    bool round_trip;

    int *parent;     /* in a minimum spanning tree, or -1 */
    int *neighbours; /* COMPLETE_GRAPH_NEIGHBOURS near nodes of each, or -1 */

    double *least_lengths; /* of a route through each node; see route_reach.h */
    Reach *reaches;        /* of each path; NULL if there are too many */
    double limit;          /* no route of interest costs more */

    /* Powers of two that bring the mean leg and the mean prize near to 1. */
    double cost_scale, prize_scale;
} CompleteGraph;

/* NULL if the graph would have more than `most_nodes`. A GOAL_QUOTA incumbent must have a route. */
CompleteGraph *complete_graph_new(Incumbent *incumbent, int most_nodes);

/* How many edges a route has at this port of a node that it visits. */
static inline int complete_graph_degree(const CompleteGraph *graph, int node, int port)
{
    if (graph->in_port == OUT)
        return node < graph->terminals ? 1 : 2;
    return node >= graph->terminals || port == (node == START ? OUT : IN);
}

/* Returns a lower bound on the leg's cost. On a spheroid it is much quicker than the cost. */
double complete_graph_leg_lower_bound(const CompleteGraph *graph, int from, int to);

/* How near two nodes are, whatever the direction. A free finish is near nothing. */
double complete_graph_distance(const CompleteGraph *graph, int a, int b);
uint64_t complete_graph_distance_ticks(const Problem *problem);

/*
 * Whether a route of interest could use an edge of this cost. The one path that goes straight to
 * its finish is not of interest, as the incumbent began with it.
 */
bool complete_graph_admits(const CompleteGraph *graph, int from, int to, double cost);

/* A value (see open_list.h) times this is a scaled one. */
static inline double complete_graph_value_scale(const CompleteGraph *graph)
{
    return graph->problem.goal == GOAL_PRIZE ? graph->prize_scale : graph->cost_scale;
}

#endif
