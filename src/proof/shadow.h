/* A bound from the shadow that a route casts on one axis. Exact for points on a line. */
#ifndef ORIENTEERING_SHADOW_H
#define ORIENTEERING_SHADOW_H

#include "core/standing.h"

/* Does nothing unless the problem is metric and has one path. */
void shadow_prove(Standing *standing);

#endif
