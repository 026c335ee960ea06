/* Column generation in one branch, where the goal is profit. */
#ifndef ORIENTEERING_PROOF_COLUMNS_COST_DESCENT_H
#define ORIENTEERING_PROOF_COLUMNS_COST_DESCENT_H

#include "proof/columns/generation.h"

/* Takes the place of generation_tighten. */
double cost_descent_tighten(Generation *generation, double bound);

#endif
