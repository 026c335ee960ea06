/* Builds a rough route, which stands if a time limit cuts the search off. */
#ifndef ORIENTEERING_SEARCH_TOUR_CONSTRUCT_GREEDY_H
#define ORIENTEERING_SEARCH_TOUR_CONSTRUCT_GREEDY_H

#include "model/incumbent.h"

void construct_greedy(Incumbent *incumbent);

/* A second try, for when a search may get no time. It is slower, and heeds the prizes. */
void construct_greedy_walk(Incumbent *incumbent, double deadline);

#endif
