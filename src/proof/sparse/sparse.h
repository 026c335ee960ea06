/* Bounds the prize of a fleet that is too large for column generation, windows included. */
#ifndef ORIENTEERING_PROOF_SPARSE_SPARSE_H
#define ORIENTEERING_PROOF_SPARSE_SPARSE_H

#include "proof/fleet/unlocked.h"

/* Works until the gap is closed, the bound stops falling or the deadline comes. */
void sparse_prove(const Unlocked *fleet, double deadline);

#endif
