/* A visit lies between two legs, so it can be charged half of its site's two shortest ones. */
#ifndef ORIENTEERING_PROOF_FLEET_HALF_LEGS_H
#define ORIENTEERING_PROOF_FLEET_HALF_LEGS_H

#include "model/problem.h"

/* Each is infinite where the site has no such leg, and 0 where finding it would take too long. */
typedef struct {
    double of[2];
} HalfLegs;

/* Returns those of each node. The problem has fixed ends; see unlocked_bare. */
HalfLegs *half_legs_find(Host *host, const Problem *bare);

/*
 * Each free start or finish of the fleet spares some site one of its legs. Returns the most that
 * this can save, where no half leg counts for more than `longest`.
 */
double half_legs_spared(Host *host, const Problem *fleet, const HalfLegs *halves, double longest);

#endif
