/* Builds a walk within the budget, by going again and again to a good piece nearby. */
#ifndef ORIENTEERING_SEARCH_COVER_GREEDY_H
#define ORIENTEERING_SEARCH_COVER_GREEDY_H

#include "model/cover_itinerary.h"
#include "search/cover/passes.h"

/* Replaces the passes. At the deadline the walk heads for the finish, once it has some prize. */
void greedy_build(Passes *passes, const Itinerary *itinerary, double deadline);

/* Replaces the passes with the shortest way to the finish, which must be fixed and in reach. */
void greedy_go_direct(Passes *passes);

#endif
