/* The last word on a result. It shares no code with the methods that it checks. */
#ifndef ORIENTEERING_CHECK_H
#define ORIENTEERING_CHECK_H

#include "core/route.h"

/*
 * Measures the route again from the caller's own data and returns its length. Raises FAULT_CHECK
 * unless it is valid, collects `prize` and lies on the right side of `bound`.
 */
double check_route(Host *host, const Problem *problem, const Route *route, double prize,
                   double bound);

#endif
