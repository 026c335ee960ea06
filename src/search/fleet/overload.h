/* Steps for cost may overload a route, at a penalty that each route adapts for itself. */
#ifndef ORIENTEERING_SEARCH_FLEET_OVERLOAD_H
#define ORIENTEERING_SEARCH_FLEET_OVERLOAD_H

#include "search/fleet/step.h"

/* Allows overload from now on, unless there are no loads or they cannot all be carried. */
void overload_allow(Step *step);

/* Adapts the penalties, so that in the long run this share of the routes is overloaded. */
void overload_adapt(Step *step, double share, bool is_overloaded);

/* A visit of a random overloaded route. There must be one. */
int overload_random_visit(const Step *step);

/* Takes visits out of overloaded routes until they are valid, and allows overload no longer. */
void overload_end(Step *step);

#endif
