/* Epochs of annealing that choose which sites to visit, where not everything fits. */
#ifndef ORIENTEERING_SEARCH_FLEET_COLLECT_H
#define ORIENTEERING_SEARCH_FLEET_COLLECT_H

#include "search/fleet/anneal.h"

typedef enum {
    EPOCH_FIRST, /* It anneals a greedy plan at the full heat. */
    EPOCH_ANEW,  /* It begins from nothing. */
    EPOCH_WARM   /* It keeps the shape of a good plan. */
} EpochKind;

/* Returns NULL if routes are not worth pooling for this fleet. */
Pool *collect_pool_new(const Fleet *fleet);

/* The number of epochs into which the time until the deadline is best divided. */
int collect_epoch_count(const Annealer *annealer, double deadline);

/* The kind of one of `epochs`, given whether the plan that they begin with is only greedy. */
EpochKind collect_epoch_kind(int epoch, int epochs, bool is_greedy);

/* The plan is the best so far when an epoch begins. */
void collect_epoch(Annealer *annealer, EpochKind kind, Solution *scratch, double deadline);

/* Anneals so coolly that the plan keeps its shape. */
void collect_gently(Annealer *annealer, double deadline);

/* Seeks the plan that serves most required sites, whatever it costs, and adopts it. */
void collect_required(Annealer *annealer, Solution *scratch, double deadline);

#endif
