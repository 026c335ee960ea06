/* Finds the optimum of a tiny problem, of any shape. */
#ifndef ORIENTEERING_EXACT_SUBSET_DP_H
#define ORIENTEERING_EXACT_SUBSET_DP_H

#include "model/incumbent.h"

bool subset_dp_suits(const Problem *problem);

/* Leaves the best route in the incumbent and proves it, or proves that there is none. */
void subset_dp_solve(Incumbent *incumbent);

#endif
