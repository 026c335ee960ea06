/*
 * The difference between two tours, as cycles that alternate between their legs. A node that a tour
 * leaves out counts as a leg from that node to itself, so every node has two leg ends in each tour,
 * and a cycle changes the choice of nodes along with their order.
 */
#ifndef ORIENTEERING_CYCLES_H
#define ORIENTEERING_CYCLES_H

#include "core/random.h"
#include "search/tour.h"

/* The leg from an even index to the next is the base tour's; from an odd one, the donor's. */
typedef struct {
    const int *nodes;
    int length;
    Totals change; /* of putting the donor's legs in place of the base's */
} Cycle;

typedef struct {
    Cycle *cycles;
    int count;

    int *nodes;
    int (*unused[2])[2]; /* by tour and node: its predecessor and successor, until traced */
    int *seen_at[2];     /* by parity and node: its index on the trail, or -1 */
    int *trail;
} Difference;

Difference difference_new(const Graph *graph);

/* On directed legs, a cycle follows the base's forwards and the donor's backwards. */
void difference_find(Difference *difference, const Tour *base, const Route *donor, Random *random);

#endif
