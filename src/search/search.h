/* Finds good routes, for either goal and any space, and offers them to a standing. */
#ifndef ORIENTEERING_SEARCH_H
#define ORIENTEERING_SEARCH_H

#include "core/standing.h"

typedef struct Search Search;

Search *search_new(Standing *standing, uint64_t seed);

/* The seconds of work that a problem of this size gets when there is no time limit. */
double search_default_effort(const Problem *problem);

/* Searches until the deadline, or until more search can gain nothing. May be called again. */
void search_run(Search *search, double deadline);

/* Repairs and improves a route that may miss the budget, the quota or required sites. */
void search_from(Search *search, const Route *hint, double deadline);

#endif
