/* A route to fall back on, should a time limit cut the search off before it has one. */
#ifndef ORIENTEERING_SKETCH_H
#define ORIENTEERING_SKETCH_H

#include "core/standing.h"

void sketch_offer(Standing *standing);

#endif
