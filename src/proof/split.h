/* Bounds with no linear program, for any goal and shape: moats, on ever smaller regions. */
#ifndef ORIENTEERING_SPLIT_H
#define ORIENTEERING_SPLIT_H

#include "proof/proof.h"

/*
 * Tightens the bound until the standing is settled, nothing more can be tried or the deadline
 * comes. Once it has split for `patience` seconds, it also stops if the gap closes slowly. The
 * improver may be NULL.
 */
void split_and_ascend(Standing *standing, const Improver *improver, double patience,
                      double deadline);

#endif
