/* Carries a route from a coarse level down to the whole problem, improving it on each. */
#ifndef ORIENTEERING_SEARCH_TOUR_UNCOARSEN_H
#define ORIENTEERING_SEARCH_TOUR_UNCOARSEN_H

#include "model/incumbent.h"
#include "search/tour/levels.h"

/*
 * Starts from levels->solution on `level`, whose objective is given. With `is_short_of_time`, it
 * aims to meet the limit in the first pass.
 */
void uncoarsen(Incumbent *incumbent, Levels *levels, int level, TourObjective *objective,
               bool is_short_of_time, double deadline);

/* Goes on improving levels->solution, a route of the whole problem, until the deadline. */
void uncoarsen_further(Incumbent *incumbent, Levels *levels, TourObjective *objective,
                       double deadline);

#endif
