/* Epochs of annealing that choose which sites to visit, where not everything fits. */
#ifndef ORIENTEERING_SEARCH_FLEET_COLLECT_H
#define ORIENTEERING_SEARCH_FLEET_COLLECT_H

#include "search/fleet/anneal.h"

/* Returns NULL if routes are not worth pooling for this fleet. */
Pool *collect_pool_new(const Fleet *fleet);

/* The number of epochs into which the time until the deadline is best divided. */
int collect_epoch_count(const Annealer *annealer, double deadline);

/* Runs one of `epochs`. The plan is the best so far when it begins. */
void collect_epoch(Annealer *annealer, int epoch, int epochs, Solution *scratch, double deadline);

/* Anneals so coolly that the plan keeps its shape. */
void collect_gently(Annealer *annealer, double deadline);

/* Seeks the plan that serves most required sites, whatever it costs, and adopts it. */
void collect_required(Annealer *annealer, Solution *scratch, double deadline);

#endif
