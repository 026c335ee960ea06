/* Rounds a relaxation's solution to a route of the incumbent's problem. */
#ifndef ORIENTEERING_PROOF_CUTS_ROUNDING_H
#define ORIENTEERING_PROOF_CUTS_ROUNDING_H

#include "proof/cuts/relaxation.h"

/*
 * Walks from each start along the edges of most value, and takes the sites whose value is at least
 * `least_value`. The route may miss the budget or the quota. Returns whether it is exactly the
 * solution.
 */
bool round_solution(const Relaxation *relaxation, double least_value, Solution *solution);

#endif
