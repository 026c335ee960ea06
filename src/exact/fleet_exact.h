/* The optimum of a fleet with few sites, in the whole of its Objective. */
#ifndef ORIENTEERING_EXACT_FLEET_EXACT_H
#define ORIENTEERING_EXACT_FLEET_EXACT_H

#include "model/incumbent.h"

/* Up to this many sites, a problem is not solved until every tie is settled. */
#define MAX_EXACT_TIE_SITES 12

/*
 * Returns true if the incumbent now holds the optimum, or the proof that there is no solution. It
 * gives up at once on too many sites, and otherwise at the deadline.
 */
bool fleet_exact_solve(Incumbent *incumbent, double deadline);

#endif
