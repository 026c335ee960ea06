/* Bounds several paths that fill one quota, by looking at each path separately. */
#ifndef ORIENTEERING_PROOF_PATHS_PATHS_H
#define ORIENTEERING_PROOF_PATHS_PATHS_H

#include "proof/proof.h"

/* Does nothing for any other problem, or without a solution. The improver may be NULL. */
void paths_prove(Incumbent *incumbent, const Improver *improver, double deadline);

#endif
