/* The few legs at each node that the search tries first. */
#ifndef ORIENTEERING_SEARCH_TOUR_NEIGHBOURS_H
#define ORIENTEERING_SEARCH_TOUR_NEIGHBOURS_H

#include "model/problem.h"

#define NO_NODE (-1)

/* Row v holds up to `width` other nodes, and then NO_NODE. A free finish is in no row. */
typedef struct {
    int *nodes;
    int width;
} Neighbours;

/*
 * Finds the `nearest` nodes to each node. With `spread`, it adds some that lead out of a cluster:
 * the nearest in each quadrant, or for a matrix those with the cheapest legs in.
 */
Neighbours neighbours_find(Host *host, const Problem *problem, int nearest, bool spread);

/* Keeps the first `most` of each row, and frees the rest. */
void neighbours_truncate(Host *host, Neighbours *neighbours, int node_count, int most);

/*
 * Returns the rows of a subset's `nodes`, in its own numbers. `number` is NO_NODE for other nodes.
 */
Neighbours neighbours_restrict(Host *host, const Neighbours *whole, const int *nodes, int count,
                               const int *number);

static inline const int *neighbours_of(const Neighbours *neighbours, int node)
{
    return neighbours->nodes + (size_t)node * (size_t)neighbours->width;
}

#endif
