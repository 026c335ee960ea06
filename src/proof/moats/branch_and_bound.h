/* Bounds with no linear program, for any goal and shape: branch and bound on moats. */
#ifndef ORIENTEERING_PROOF_MOATS_BRANCH_AND_BOUND_H
#define ORIENTEERING_PROOF_MOATS_BRANCH_AND_BOUND_H

#include "proof/proof.h"

typedef struct MoatSearch MoatSearch;

/* NULL if there is nothing that it can do. The improver may be NULL. */
MoatSearch *moat_search_new(Incumbent *incumbent, const Improver *improver, double deadline);

/*
 * Tightens the bound until the gap is closed or the deadline comes, or until the first node that
 * ends after `pause_at`. Returns false if it has stalled instead: nothing more can be tried, or it
 * has branched for `min_seconds` seconds and the gap closes slowly. It may be run again.
 */
bool moat_search_run(MoatSearch *search, double min_seconds, double pause_at);

/* Returns the bound on prize or length that held before any branching. */
double moat_search_root_bound(const MoatSearch *search);

/* Makes a search and runs it once, with no pause. */
void branch_on_moats(Incumbent *incumbent, const Improver *improver, double min_seconds,
                     double deadline);

#endif
