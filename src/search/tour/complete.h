/* Finishes a route of any size, with exact lengths in place of the search's approximate ones. */
#ifndef ORIENTEERING_SEARCH_TOUR_COMPLETE_H
#define ORIENTEERING_SEARCH_TOUR_COMPLETE_H

#include "model/incumbent.h"

/*
 * Drops the least valuable stops until the route keeps its budget, inserts the most valuable ones
 * until no other fits anywhere, and offers the result. For a quota, inserts first and then drops.
 */
void complete_solution(Incumbent *incumbent, const Solution *solution, double deadline);

#endif
