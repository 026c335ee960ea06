/* A bound in near-linear time with no linear program, for any goal and shape. */
#ifndef ORIENTEERING_ASCENT_H
#define ORIENTEERING_ASCENT_H

#include "core/standing.h"

/* Tightens the bound until the standing is settled, the ascent stalls or the deadline comes. */
void ascent_prove(Standing *standing, double deadline);

#endif
