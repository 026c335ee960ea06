/* Bounds on the best possible route. Each is written to the standing as soon as it is proven. */
#ifndef ORIENTEERING_PROOF_H
#define ORIENTEERING_PROOF_H

#include "core/standing.h"

/* Takes a route that may miss the budget or quota, and may improve the standing from it. */
typedef struct {
    void (*improve)(void *context, const Route *hint, double deadline);
    void *context;
} Improver;

/* A valid bound in a small fraction of the time of a search. */
void proof_quick(Standing *standing);

/* The ladder of bounds above proof_quick, until the standing is settled or the deadline comes. */
void proof_run(Standing *standing, const Improver *improver, double deadline);

#endif
