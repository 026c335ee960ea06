/* An upper bound on the profit of any one route of a crew, by labelling on the sparse graph. */
#ifndef ORIENTEERING_PROOF_SPARSE_BEST_ROUTE_H
#define ORIENTEERING_PROOF_SPARSE_BEST_ROUTE_H

#include "proof/sparse/sparse_graph.h"

/* A route's profit is the gains of its visits, less `rate` for each unit of its travel time. */
typedef struct {
    double *gain; /* of each site */
    double rate;
} RoutePrices;

/* Time is cut into buckets of `width`. Returns INFINITY if it cannot tell, or not by the deadline.
 */
double best_route_profit(const SparseGraph *graph, const Crew *crew, RoutePrices prices,
                         double width, double deadline);

#endif
