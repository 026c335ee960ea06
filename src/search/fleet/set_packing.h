/*
 * Set packing over the pool: choose at most one route for each vehicle, with no item twice, for the
 * most prize. Give each item a multiplier u >= 0, and each type of vehicle the best reduced prize
 * v >= 0 of its routes. A route's slack is v less its own reduced prize, and a packing collects
 *
 *     sum u + sum v  -  the slacks of its routes  -  u of the items and v of the vehicles left out.
 *
 * Subgradient steps bring the first two sums down. A depth-first search then takes the item with
 * the highest u, covers it by one route after another or leaves it out, and turns back when the
 * losses pass the gap.
 */
#ifndef ORIENTEERING_SEARCH_FLEET_SET_PACKING_H
#define ORIENTEERING_SEARCH_FLEET_SET_PACKING_H

#include "base/sort.h"
#include "search/fleet/pool.h"

/* A route's items are bits in a few words, and the search goes as deep as there are vehicles. */
#define MAX_PACKED_NODES 2048

/* Seeks routes with no item in common that collect more than `prize`, until the deadline. */
bool set_packing_solve(const Pool *pool, double prize, double deadline, Solution *solution);

typedef struct {
    double *item;    /* u, for each site of the item */
    double *vehicle; /* v, by type */
    int *type_size;
    Keyed *routes; /* of the pool, keyed by minus their reduced prize */
    double bound;
} PackingMultipliers;

PackingMultipliers set_packing_relax(const Pool *pool, double prize);

#endif
