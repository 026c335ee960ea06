/* A fleet as all its bounds see it: with no locks, and with its groups as rows. */
#ifndef ORIENTEERING_PROOF_FLEET_UNLOCKED_H
#define ORIENTEERING_PROOF_FLEET_UNLOCKED_H

#include "model/incumbent.h"
#include "model/reach.h"

/* Every bound on a fleet's prize is valid for these. Most of them it simply leaves out. */
#define FEATURES_OF_UNLOCKED                                                                       \
    ((FEATURES_OF_FLEETS | FEATURE_NETWORK | FEATURE_SEVERAL_LOADS | FEATURE_BREAK_ANYWHERE |      \
      FEATURE_BREAK_ALWAYS | FEATURE_MAX_DISTANCE | FEATURE_OWN_MILEAGE) &                         \
     ~FEATURE_EARLIER_PLAN)

typedef struct {
    Host *host;
    Incumbent *incumbent; /* of the fleet itself */

    /*
     * A vehicle with locked visits starts at the last of them, with what they leave of its limits.
     * The rest of any valid solution is valid here, and costs no less than it does here together
     * with `locked_cost`. That includes the vehicle's direct way home, so its fixed cost here is
     * the refund of that way, and is negative.
     */
    Problem problem;
    int *original;       /* each node's number in the fleet itself */
    double locked_prize; /* rounded up */
    double locked_cost;  /* rounded down */
    double clock_margin; /* see fleet_clock_margin */

    /* A row is a group, or a site of no group. It is served at most once; if required, once. */
    int row_count;
    int *row; /* of each site */
    bool *row_is_required;

    /*
     * For a goal of profit, the bounds are about plans that serve as many required rows as the
     * incumbent does. If it misses some, no single row is required. Instead, at least
     * `least_counted` of the rows that count must be served.
     */
    bool *row_counts;
    int least_counted;
} Unlocked;

Unlocked unlocked_new(Incumbent *incumbent);

/* Writes the fleet's own solution: the locked visits, followed by those of `rest`. */
void unlocked_restore(const Unlocked *fleet, const Solution *rest, Solution *solution);

/* The locked prize and the best of each marked row, rounded up. */
double unlocked_prize_of_rows(const Unlocked *fleet, const bool *is_marked);

/* The same places and prizes with fixed ends, a speed of 1 and nothing else. It is no fleet. */
Problem unlocked_bare(const Unlocked *fleet);

/*
 * Lower bounds on the way from a vehicle's start to each site, and on to its finish, in a bare
 * problem to which the caller may have added service and a speed. Sites count from 0.
 */
Reach unlocked_ways(const Unlocked *fleet, const Problem *bare, int vehicle);

#endif
