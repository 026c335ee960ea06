/*
 * Solving on a street network: put the nodes on it, measure its shortest paths, solve, and draw the
 * legs. Each step raises its faults through the host.
 */
#ifndef ORIENTEERING_SOLVE_STREETS_H
#define ORIENTEERING_SOLVE_STREETS_H

#include "model/restate.h"
#include "network/costs.h"
#include "network/draw.h"
#include "network/sites.h"
#include "network/snap.h"
#include "solve/solve.h"

/* Must not move once it has been measured. */
typedef struct {
    /* The caller fills in these. */
    Host *host;
    const Options *options;
    CostMethod method;
    Network network;
    const double *points; /* x and y of each node, as given; a fleet needs none */
    const Place *places;  /* of each node, from snap_nodes with none stranded */

    StreetGraph graph;
    Drawing drawing;
    uint64_t handover_ticks; /* the caller's, and the drawing of a leg */
    StreetSites sites;
    Problem problem; /* that of `sites`, with its costs */
    int *nodes;      /* the original of each */
    bool has_costs;  /* false if the time limit came first */
    StreetCosts costs;
    double cost_scale; /* see restate */
    Solution walk;     /* a first route, under a time limit */
    double walk_length;
} Streets;

/*
 * For a GOAL_PRIZE problem that has no space yet. A site with no place is left out, but a fleet has
 * none. A fleet gets a space, in which what is beyond every vehicle may be infinitely far.
 */
void streets_measure(Streets *streets, Problem *problem, double deadline);

/* The `cost_scale` that restate needs, once there is a graph. */
double streets_cost_scale(const Streets *streets);

/* As solve, for the problem that was measured. */
void streets_solve(Streets *streets, double deadline, Answer *answer);

/*
 * These leave a line in `drawing`, and check that it costs what the answer says: the route of a
 * problem that is no fleet, or one leg of a fleet's, between two nodes that are not free.
 */
void streets_draw_route(Streets *streets, const Problem *problem, const Answer *answer);
void streets_draw_leg(Streets *streets, const Problem *problem, int from, int to);

#endif
