/* Splits a relaxation's branch in two, so that neither half has its solution. */
#ifndef ORIENTEERING_PROOF_CUTS_BRANCH_H
#define ORIENTEERING_PROOF_CUTS_BRANCH_H

#include "proof/cuts/relaxation.h"

/* Makes the two children and returns true. Returns false if the solution is integral. */
bool branch(const Relaxation *parent, double cutoff, double deadline, Relaxation *children[2]);

#endif
