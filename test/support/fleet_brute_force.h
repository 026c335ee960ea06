/* Fleets' schedules and optima by enumeration, with no code of the evaluator or of any method. */
#ifndef ORIENTEERING_TEST_FLEET_BRUTE_FORCE_H
#define ORIENTEERING_TEST_FLEET_BRUTE_FORCE_H

#include "model/incumbent.h"
#include "problems.h"

/*
 * Where a limit is met exactly, rounding may decide. So the truth lies between what is valid with
 * every limit a hair tighter and a hair looser. Where all numbers are whole, the three agree.
 */
typedef enum {
    SURELY = -1,
    PERHAPS = 1
} Certainty;

typedef struct {
    bool valid;
    double cost, on_duty, departure; /* each is the least, given those before it */
} BestSchedule;

/* Tries every choice of windows and every place for the break. The route has a visit. */
BestSchedule brute_force_schedule(const Problem *problem, Route route, Certainty certainty);

/*
 * Above 0 if `a` is the better by more than this share: 2 in what is proven, and 1 in the ties that
 * follow travel.
 */
int optimum_compare(Optimum a, Optimum b, double share);

/* A share for optimum_compare that covers the rounding of this problem's instants and costs. */
double rounding_share(const Problem *problem);

/* The figures of a method's result, to be compared with those of brute force. */
Optimum optimum_of(const Incumbent *incumbent);

/* Tries every order of every subset on every vehicle, for either goal. Up to about 8 sites. */
Optimum fleet_brute_force(Host *host, const Problem *problem, Certainty certainty);

#endif
