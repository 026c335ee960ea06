/* Builds a walk within the budget, by going again and again to a good piece nearby. */
#ifndef ORIENTEERING_SEARCH_COVER_GREEDY_H
#define ORIENTEERING_SEARCH_COVER_GREEDY_H

#include "model/cover_itinerary.h"
#include "search/cover/passes.h"

/*
 * Replaces the passes. The walk begins with the shortest way to `first`, which is the start or any
 * vertex in reach. At the deadline it heads for the finish, as soon as it has some prize.
 */
void greedy_build(Passes *passes, const Itinerary *itinerary, int first, double deadline);

/* Replaces the passes with the shortest way to the finish, which must be fixed and in reach. */
void greedy_go_direct(Passes *passes);

#endif
