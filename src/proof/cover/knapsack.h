/* A quick bound for covering streets, as if a walk could jump from one street to any other. */
#ifndef ORIENTEERING_PROOF_COVER_KNAPSACK_H
#define ORIENTEERING_PROOF_COVER_KNAPSACK_H

#include "model/incumbent.h"

void cover_bound_quickly(Incumbent *incumbent);

#endif
