/* A smaller model of a problem, in which one node stands for several near ones. */
#ifndef ORIENTEERING_SEARCH_TOUR_COARSEN_H
#define ORIENTEERING_SEARCH_TOUR_COARSEN_H

#include "base/random.h"
#include "model/solution.h"
#include "search/tour/objective.h"
#include "search/tour/neighbours.h"
#include "search/tour/approx_distance.h"

typedef struct {
    Problem problem;
    const Problem *finer;
    int *leader;      /* the finer node at whose place each node lies */
    int *next_member; /* by finer node: the next one of its cluster, from the leader on */
} Coarsening;

/*
 * `nearest` holds the neighbours in `finer`. A member is left out if its prize does not pay for its
 * insertion, at the objective's multiplier.
 */
Coarsening coarsen(const ApproxDistance *approx, const Problem *finer, const Neighbours *nearest,
                   const TourObjective *objective, Random *random);

/* Replaces each node of a route by its cluster. `target` is another route. */
void coarsening_expand(const ApproxDistance *approx, const Coarsening *coarsening,
                       const Solution *solution, Solution *target);

/* Clusters of up to five shrink a level about threefold. Larger ones model their members worse. */
#define COARSEN_NEIGHBOURS 4

#endif
