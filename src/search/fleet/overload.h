/* Steps for cost may overload a route, in load, time or range, at a penalty that each route adapts
 * for itself. */
#ifndef ORIENTEERING_SEARCH_FLEET_OVERLOAD_H
#define ORIENTEERING_SEARCH_FLEET_OVERLOAD_H

#include "search/fleet/step.h"

/* Allows overload from now on, unless the loads cannot all be carried. */
void overload_allow(Step *step);

/*
 * Multiplies the penalty of each overloaded route by exp(log_growth), and lowers the others' so
 * that in the long run `share` of the routes is overloaded. With a share of 0, all penalties rise.
 */
void overload_adapt(Step *step, double share, double log_growth);

/* A visit of a random overloaded route. There must be one. */
int overload_random_visit(const Step *step);

/* Takes visits out of overloaded routes until they are valid, and allows overload no longer. */
void overload_end(Step *step);

#endif
