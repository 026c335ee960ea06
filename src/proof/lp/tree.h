/* Branch and cut, for any goal and shape. */
#ifndef ORIENTEERING_TREE_H
#define ORIENTEERING_TREE_H

#include "proof/proof.h"

/* Works until the standing is settled or the deadline comes. The improver may be NULL. */
void branch_and_cut(Standing *standing, const Improver *improver, double deadline);

#endif
