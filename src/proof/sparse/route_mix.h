/* How often a random good route visits each site. It guides the multipliers, and proves nothing. */
#ifndef ORIENTEERING_PROOF_SPARSE_ROUTE_MIX_H
#define ORIENTEERING_PROOF_SPARSE_ROUTE_MIX_H

#include "proof/sparse/best_route.h"

typedef struct RouteMix RouteMix;

/* Time is cut into buckets of `width`. */
RouteMix *route_mix_new(const SparseGraph *graph, double width);

/*
 * Each vehicle draws a route with a chance in proportion to exp(profit / temperature). Writes the
 * expected visits to each site, and returns the expected travel time.
 */
double route_mix_visits(RouteMix *mix, RoutePrices prices, double temperature, double *visits);

#endif
