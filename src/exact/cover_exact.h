/* Covers streets exactly, where few pieces with a prize are in reach. */
#ifndef ORIENTEERING_EXACT_COVER_EXACT_H
#define ORIENTEERING_EXACT_COVER_EXACT_H

#include "model/incumbent.h"

/*
 * Finds the most prize and then the least cost, under the rules on turns. Returns false, with
 * nothing proven, if there are too many pieces or if the deadline comes first.
 */
bool cover_exact_solve(Incumbent *incumbent, double deadline);

#endif
