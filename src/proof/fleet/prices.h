/* Bounds on profit from a price for each visit, in near-linear time. */
#ifndef ORIENTEERING_PROOF_FLEET_PRICES_H
#define ORIENTEERING_PROOF_FLEET_PRICES_H

#include "proof/fleet/unlocked.h"

void prices_prove(const Unlocked *fleet);

#endif
