/* Chooses the ball of sites on which a node of the branch and bound is split. */
#ifndef ORIENTEERING_PROOF_MOATS_BALL_H
#define ORIENTEERING_PROOF_MOATS_BALL_H

#include "proof/moats/branch_node.h"

/* Fills in a ball whose flags are all false. Returns false if no ball is worth a split. */
bool ball_choose(const Incumbent *incumbent, const BranchNode *branch, Ball *ball);

#endif
