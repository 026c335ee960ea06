/* Bounds a fleet by moats, as if its vehicles could lend each other time or range. */
#ifndef ORIENTEERING_PROOF_FLEET_POOLED_H
#define ORIENTEERING_PROOF_FLEET_POOLED_H

#include "proof/fleet/unlocked.h"

/* For `min_seconds`, see branch_on_moats. */
void pooled_prove(const Unlocked *fleet, double min_seconds, double deadline);

#endif
