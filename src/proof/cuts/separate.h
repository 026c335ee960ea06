/* Finds cuts that a relaxation's solution violates. Each function adds them and says how many. */
#ifndef ORIENTEERING_PROOF_CUTS_SEPARATE_H
#define ORIENTEERING_PROOF_CUTS_SEPARATE_H

#include "proof/cuts/relaxation.h"

/* A cut is added only if it is violated by more than this. */
#define MIN_VIOLATION 0.01

/* Whatever is visited is joined to the terminals, and each start to its finish. */
int separate_connections(Relaxation *relaxation);

/* A route crosses the border of a set of sites an even number of times. */
int separate_blossoms(Relaxation *relaxation);

/* Cuts off the present integral solution, and no other. */
void separate_solution(Relaxation *relaxation);

#endif
