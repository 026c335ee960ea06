/* A bound on the number of vehicles that the required rows need. */
#ifndef ORIENTEERING_PROOF_FLEET_LEAST_ROUTES_H
#define ORIENTEERING_PROOF_FLEET_LEAST_ROUTES_H

#include "proof/fleet/unlocked.h"

/* No plan that the bounds are about has fewer routes with a visit. */
int least_routes_count(const Unlocked *fleet);

#endif
