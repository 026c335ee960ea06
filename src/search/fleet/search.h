/* Finds good plans for a fleet, and offers them to an incumbent. */
#ifndef ORIENTEERING_SEARCH_FLEET_SEARCH_H
#define ORIENTEERING_SEARCH_FLEET_SEARCH_H

#include "model/incumbent.h"

typedef struct FleetSearch FleetSearch;

/* Returns NULL if the problem has no site, or a feature that this search does not know. */
FleetSearch *fleet_search_new(Incumbent *incumbent, uint64_t seed);

/* The seconds of work that a problem of this size gets when there is no time limit. */
double fleet_search_default_effort(const Problem *problem);

/* The time that it may take to hand a plan over, which a time limit must leave. */
double fleet_search_closing_seconds(const FleetSearch *search);

/* Builds one plan greedily, from the earlier plan if there is one, and returns once it has. */
void fleet_search_construct(FleetSearch *search, double deadline);

/*
 * Goes on from the incumbent until the deadline: for prize while more may be had, and then for cost
 * or travel. It may be called again, but one long run does better than several short ones.
 */
void fleet_search_run(FleetSearch *search, double deadline);

/*
 * Repairs a solution that holds no site twice, and improves it with small changes. It begins each
 * route with its locked visits, but may break any other rule.
 */
void fleet_search_from(FleetSearch *search, const Solution *start, double deadline);

/* A required site that the best attempt so far has left out, or 0. */
int fleet_search_blame(const FleetSearch *search);

#endif
