/*
 * A node of the branch and bound on moats: the routes that keep to some of the sites and enter
 * each of a few balls of them. It also holds the multipliers that its children start from.
 */
#ifndef ORIENTEERING_PROOF_MOATS_BRANCH_NODE_H
#define ORIENTEERING_PROOF_MOATS_BRANCH_NODE_H

#include "model/incumbent.h"

/* The bits of BranchSite.balls. */
#define MAX_BALLS 32

typedef struct {
    int node;             /* in the incumbent's problem */
    uint32_t balls;       /* a bit for each ball that it is in */
    bool anchor;          /* its moat grows without limit, so that a set forms around its ball */
    int rank;             /* in an order that keeps each moat's set together */
    double before, after; /* see reach.h */
    double head_start, withheld, potential;

    /* How often it was visited at multipliers that were too low, and too high. */
    float visits[2];
} BranchSite;

typedef struct {
    BranchSite *members; /* by rising node, so the terminals come first */
    int count;
    int (*links)[2]; /* sites that are not neighbours, yet whose moats met */
    int link_count;
    uint32_t balls; /* the bits in use */
    int depth, passes;
    double multiplier;
    double bound; /* proven, on the value (see open_list.h) of its routes */

    /*
     * The multiplier that proved the bound. If the open list wants lines, the bound on length rises
     * by this much for each further unit of quota.
     */
    double slope;
} BranchNode;

/* Makes the root, which holds every route that could beat the incumbent's. */
BranchNode *branch_node_new(const Incumbent *incumbent);
void branch_node_free(Host *host, BranchNode *branch);

/* Returns the problem on the branch's sites, in their order. */
Problem branch_node_problem(const Incumbent *incumbent, const BranchNode *branch);

/*
 * Writes the sites that were visited more often than not, in a rough order. This route may miss the
 * budget or the quota.
 */
void branch_node_hint(const Incumbent *incumbent, const BranchNode *branch, Solution *hint);

/*
 * A ball holds the sites within `radius` of its centre. Both are indexes into a branch's members.
 */
typedef struct {
    bool *holds;
    int centre;
    double radius;
} Ball;

/*
 * These make the child whose routes skip the ball, and the one whose routes enter it. They return
 * NULL if no such route can beat the incumbent's. To enter a ball, the branch must have fewer than
 * MAX_BALLS.
 */
BranchNode *branch_node_skipping(const Incumbent *incumbent, const BranchNode *branch,
                                 const Ball *ball);
BranchNode *branch_node_entering(const Incumbent *incumbent, const BranchNode *branch,
                                 const Ball *ball);

#endif
