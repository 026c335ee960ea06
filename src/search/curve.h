/* A route for when there is no time to search. */
#ifndef ORIENTEERING_CURVE_H
#define ORIENTEERING_CURVE_H

#include "core/standing.h"

/* Offers the best run of consecutive sites. Not for a matrix. */
void curve_offer(Standing *standing);

#endif
