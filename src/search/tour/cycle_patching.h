/* Builds a route through many required stops of a sparse matrix. */
#ifndef ORIENTEERING_SEARCH_TOUR_CYCLE_PATCHING_H
#define ORIENTEERING_SEARCH_TOUR_CYCLE_PATCHING_H

#include "base/random.h"
#include "model/solution.h"
#include "search/tour/sparse_matrix.h"

/* Returns false if not even separate cycles can cover the required stops. No route exists then. */
bool cycle_patching_is_possible(const SparseMatrix *matrix);

/* Returns whether it found a route with no absent leg by the deadline. It may miss the budget. */
bool cycle_patching_construct(const SparseMatrix *matrix, Random *random, double deadline,
                              Solution *solution);

#endif
