/* A bound on one region, in near-linear time. */
#ifndef ORIENTEERING_ASCENT_H
#define ORIENTEERING_ASCENT_H

#include "proof/frontier.h"
#include "proof/region.h"

/*
 * Lowers and publishes the bound of the region that is out of the frontier, until it settles, the
 * ascent stalls or the deadline comes. Leaves its tuning and its visits in the region. Another call
 * tries harder. Returns false if nothing more can be tried.
 */
bool ascent_tighten(Frontier *frontier, Region *region);

#endif
