/* A smaller likeness of a problem, in which one node stands for several near ones. */
#ifndef ORIENTEERING_COARSEN_H
#define ORIENTEERING_COARSEN_H

#include "core/random.h"
#include "core/route.h"
#include "search/objective.h"
#include "search/neighbours.h"
#include "search/ruler.h"

typedef struct {
    Problem problem;
    const Problem *finer;
    int *leader;      /* the finer node at whose place each node lies */
    int *next_member; /* by finer node: the next one of its group, from the leader on */
} Coarsening;

/* `nearest` is for `finer`. Members not worth the objective's price are left out. */
Coarsening coarsen(const Ruler *ruler, const Problem *finer, const Neighbours *nearest,
                   const Objective *objective, Random *random);

/* Replaces each node of a route by its group. `target` is another route. */
void coarsening_expand(const Ruler *ruler, const Coarsening *coarsening, const Route *route,
                       Route *target);

#define COARSEN_NEIGHBOURS 4

#endif
