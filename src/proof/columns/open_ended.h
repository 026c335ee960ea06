/* Gives an end to a day that has none, since labels need a horizon. */
#ifndef ORIENTEERING_PROOF_COLUMNS_OPEN_ENDED_H
#define ORIENTEERING_PROOF_COLUMNS_OPEN_ENDED_H

#include "proof/fleet/unlocked.h"

/*
 * A vehicle with no limit on time or range can visit the sites that never close
 * after all others. In this relaxation their prizes count as won, and its route stops where the
 * last of the other windows closes.
 */
Unlocked open_ended_cut(const Unlocked *fleet);

#endif
