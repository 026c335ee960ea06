/* What the checkers of tours and of fleets share with each other, and with nothing else. */
#ifndef ORIENTEERING_MODEL_CHECK_PARTS_H
#define ORIENTEERING_MODEL_CHECK_PARTS_H

#include "model/solution.h"

/* Prizes and bounds are sums taken in other orders. A vehicle's limits get no such allowance. */
#define SUM_TOLERANCE 1e-9

static inline void verify(Host *host, bool holds, const char *complaint)
{
    if (!holds)
        host_fail(host, FAULT_CHECK, "the result failed its check: %s", complaint);
}

/* The terminals must be in order, each site or group served at most once, and required ones in. */
void check_visits(Host *host, const Problem *problem, const Solution *solution);

/* The length or matrix cost between two nodes' places. */
double check_leg(const Problem *problem, size_t from, size_t to);

/* What SQL calls the distance of a leg, given what check_leg says of it. */
double check_mileage(const Problem *problem, size_t from, size_t to, double leg);

#endif
