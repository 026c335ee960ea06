/* Where the bundle method starts, and how far each multiplier should move in a step. */
#ifndef ORIENTEERING_PROOF_COLUMNS_FIRST_MULTIPLIERS_H
#define ORIENTEERING_PROOF_COLUMNS_FIRST_MULTIPLIERS_H

#include "proof/columns/master.h"
#include "proof/columns/neighbourhoods.h"

/* Sets the master's centre, scales and step from the incumbent's plan. */
void first_multipliers_set(Master *master, const Neighbourhoods *near, double visits);

#endif
