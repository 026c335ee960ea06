/* Lemma 4.1: orienteering by way of (m,k)-TSP. */
#ifndef ORIENTEERING_PTAS_SKELETON_H
#define ORIENTEERING_PTAS_SKELETON_H

#include "exact/sweep.h"

/* Returns the least m with 1 - 1/m >= 1 - delta, for a delta above 0. */
double skeleton_piece_count(double delta);

/*
 * Sweeps every skeleton of m pieces by the plan. If every sweep was complete, proves the lemma's
 * bound and returns true. The incumbent's delta is above 0.
 */
bool skeleton_run(Incumbent *incumbent, SweepPlan plan);

#endif
