/* Gives a problem the costs of shortest paths, by whichever method is the least work. */
#ifndef ORIENTEERING_NETWORK_COSTS_H
#define ORIENTEERING_NETWORK_COSTS_H

#include "network/street_graph.h"

/* Only tests choose a method, to send small inputs each way. */
typedef enum {
    COSTS_BY_LEAST_WORK,
    COSTS_BY_ROWS,
    COSTS_BY_SHORT_ROWS,
    COSTS_BY_LABELS_IN_MATRIX,
    COSTS_BY_LABELS
} CostMethod;

typedef struct {
    double *matrix; /* the problem's, or NULL if it has hub labels */

    /* NULL if the problem's costs are exact. Else they are upper bounds, and these lower ones. */
    double *lower;

    int nowhere; /* the problem's vertex for a node that no path touches */
} StreetCosts;

/*
 * Sets the space of `problem`, whose node i is node nodes[i] of the graph. The methods that can
 * trade precision for time aim to end within `seconds`, which may be infinite. If the graph has
 * lengths, they become the problem's mileage, and the costs are exact however long that takes.
 */
StreetCosts street_costs(const StreetGraph *graph, const int *nodes, Problem *problem,
                         CostMethod method, double seconds);

#endif
