/* Bounds one node of the branch and bound, in near-linear time. */
#ifndef ORIENTEERING_PROOF_MOATS_SUBGRADIENT_H
#define ORIENTEERING_PROOF_MOATS_SUBGRADIENT_H

#include "proof/open_list.h"
#include "proof/moats/branch_node.h"

/*
 * Lowers and publishes the bound of the branch that is out of the open list, until it is pruned,
 * the bound stalls or the deadline comes. Leaves its multipliers and its visits in the branch.
 * Another call tries harder. Returns false if nothing more can be tried.
 */
bool subgradient_tighten(OpenList *open_list, BranchNode *branch);

#endif
