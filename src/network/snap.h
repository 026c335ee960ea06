/* Puts a problem's nodes on the network, where no island or one-way trap can catch them. */
#ifndef ORIENTEERING_NETWORK_SNAP_H
#define ORIENTEERING_NETWORK_SNAP_H

#include "model/problem.h"
#include "network/survey.h"

typedef struct {
    Place *places; /* of each node; NO_EDGE for a free terminal and for what is too far */

    /* The first terminal that is too far, or -1. With one, no site has a place. */
    int stranded;
    double stranded_distance; /* INFINITY if no edge at all would do for it */

    MissedJunction missed;
} Snapping;

/*
 * `points` holds x and y of each node. A site takes the nearest place that can be reached from a
 * start and, unless some finish is free, leads on to a finish. A free start stands for any
 * place that could be a finish; see flood.h. No node is put on an edge with no_stopping.
 */
Snapping snap_nodes(const Network *network, const Problem *problem, const double *points,
                    double within);

#endif
