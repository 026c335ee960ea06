/* The optimum of a tiny problem, of any shape. */
#ifndef ORIENTEERING_EXACT_H
#define ORIENTEERING_EXACT_H

#include "core/standing.h"

bool exact_suits(const Problem *problem);

/* Leaves the best route in the standing and proves it, or proves that there is none. */
void exact_solve(Standing *standing);

#endif
