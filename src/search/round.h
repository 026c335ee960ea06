/* One search from new beginnings, planned to fill the time that it is given. */
#ifndef ORIENTEERING_ROUND_H
#define ORIENTEERING_ROUND_H

#include "search/record.h"
#include "search/walker.h"

/* What outlives a round. A round that ends in a fault leaves all of it usable. */
struct Search {
    Host *host;
    Standing *standing;
    Problem problem; /* with prizes of at most 1, and costs in units of length */
    Ruler ruler;
    Random random;
    Record record;
    const Graph *graph;  /* of the whole problem, if that is small */
    Objective objective; /* as the last round left it */
    int rounds;
};

void round_run(struct Search *search, double deadline);

/* Kicks a tour of the whole problem, held closely to its limit, and offers what that finds. */
void round_polish(struct Search *search, Walker *walker, double deadline);

#endif
