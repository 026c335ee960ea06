/*
 * Builds a route through the required stops of a matrix whose direct legs are absent or expensive.
 */
#ifndef ORIENTEERING_SEARCH_TOUR_CONSTRUCT_PATHS_H
#define ORIENTEERING_SEARCH_TOUR_CONSTRUCT_PATHS_H

#include "model/solution.h"

/* Goes first to the site `first`, unless that is a terminal. Legs may still be absent. */
void construct_by_paths(Host *host, const Problem *problem, int first, Solution *solution);

#endif
