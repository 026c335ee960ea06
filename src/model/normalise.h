/* Turns a problem as the caller gave it into the one that the methods solve, and a result back. */
#ifndef ORIENTEERING_MODEL_NORMALISE_H
#define ORIENTEERING_MODEL_NORMALISE_H

#include "model/earlier_plan.h"
#include "model/incumbent.h"
#include "model/prize_units.h"
#include "model/restate.h"

/* Each step works on the problem of the step before. Only the reduction renumbers the nodes. */
typedef struct {
    const Restated *restated; /* its clock starts at 0, and its decimals add up */
    RepairedPlan repaired;    /* its locks are resolved */
    Problem simplified;       /* it has no windows that cannot bind, and a lone vehicle is a tour */
    Reduction reduction;      /* the methods solve its problem */
    PrizeUnit unit;           /* of the reduced problem's prizes */
} Normalised;

/*
 * See restate for `cost_scale`. With `keeps_fleet`, a fleet of one vehicle is not turned into a
 * tour.
 */
Normalised *normalise(Host *host, const Problem *problem, double cost_scale, bool keeps_fleet);

/* An incumbent for the reduced problem. Its gap closes only if `delta` holds for the caller's. */
Incumbent *normalised_incumbent(Host *host, const Normalised *normalised, double delta);

/* The incumbent's solution in the caller's nodes. It has none if none was found. */
Solution normalised_solution(const Normalised *normalised, const Incumbent *incumbent);

/* With no solution: a required site or a finish that is to blame, or -1. */
int normalised_blame(const Normalised *normalised, const Incumbent *incumbent);

#endif
