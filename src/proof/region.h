/*
 * A region is a branch of the proof by moats: the routes that keep to some of the sites and enter
 * each of a few groups of them. It also holds the tuning that its parts start from.
 */
#ifndef ORIENTEERING_REGION_H
#define ORIENTEERING_REGION_H

#include "core/standing.h"

#define MAX_GROUPS 32

typedef struct {
    int node;             /* in the standing's problem */
    uint32_t groups;      /* a bit for each group that it is in */
    bool anchor;          /* its moat grows without funds, so that a set forms around its group */
    int rank;             /* in an order that keeps each moat's set together */
    double before, after; /* see reach.h */
    double head_start, withheld;

    /* How often it was visited at prices that were too low, and too high. */
    float visits[2];
} Resident;

typedef struct {
    Resident *residents; /* by rising node, so the terminals come first */
    int count;
    int (*links)[2]; /* residents that are not neighbours, yet whose moats met */
    int link_count;
    uint32_t groups; /* the bits in use */
    int depth, passes;
    double price;
    double bound; /* proven, on the value (see frontier.h) of its routes */
} Region;

/* Every route that could beat the standing's. */
Region *region_new(const Standing *standing);
void region_free(Host *host, Region *region);

/* The problem on the region's residents, in their order. */
Problem region_problem(const Standing *standing, const Region *region);

/* The sites that were visited more often than not, in a rough order. It may miss the goal. */
void region_hint(const Standing *standing, const Region *region, Route *hint);

/* Sites that lie within `radius` of a centre. The flags and the centre are a region's residents. */
typedef struct {
    bool *holds;
    int centre;
    double radius;
} Ball;

/*
 * The routes that skip the ball, or that enter it; NULL if none of them can beat the standing's.
 * To enter, the region must have a bit to spare.
 */
Region *region_skipping(const Standing *standing, const Region *region, const Ball *ball);
Region *region_entering(const Standing *standing, const Region *region, const Ball *ball);

#endif
