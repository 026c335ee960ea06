/* Branch and cut, for any goal and shape. */
#ifndef ORIENTEERING_PROOF_CUTS_BRANCH_AND_CUT_H
#define ORIENTEERING_PROOF_CUTS_BRANCH_AND_CUT_H

#include "proof/proof.h"

/* Estimates the time that it needs to beat the moats. Returns INFINITY if it does not apply. */
double branch_and_cut_seconds(const Problem *problem);

/* Works until the gap is closed or the deadline comes. The improver may be NULL. */
void branch_and_cut(Incumbent *incumbent, const Improver *improver, double deadline);

#endif
