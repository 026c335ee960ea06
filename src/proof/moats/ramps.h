/*
 * Steps that tilt the moats' starts along a spanning tree, for points that lie on lines and curves.
 */
#ifndef ORIENTEERING_PROOF_MOATS_RAMPS_H
#define ORIENTEERING_PROOF_MOATS_RAMPS_H

#include "proof/moats/moats.h"

typedef struct Ramps Ramps;

/* Builds the spanning tree from the links on which these moats met. */
Ramps *ramps_new(Moats *moats, const Links *links);

/* Takes one step. It overwrites the moats' buffers. */
void ramps_step(Ramps *ramps, const double *degree_surplus, double step, MoatStart *moat_starts);

#endif
