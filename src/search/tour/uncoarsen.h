/* Carries a route from a coarse level down to the whole problem, improving it on each. */
#ifndef ORIENTEERING_SEARCH_TOUR_UNCOARSEN_H
#define ORIENTEERING_SEARCH_TOUR_UNCOARSEN_H

#include "model/incumbent.h"
#include "search/tour/levels.h"

/* From levels->solution on `level`, whose objective this is. In haste, one pass may have to do. */
void uncoarsen(Incumbent *incumbent, Levels *levels, int level, TourObjective *objective,
               bool in_haste, double deadline);

/* Goes on improving levels->solution, a route of the whole problem, until the deadline. */
void uncoarsen_further(Incumbent *incumbent, Levels *levels, TourObjective *objective,
                       double deadline);

#endif
