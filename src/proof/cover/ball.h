/* Chooses the ball of junctions on which to split a branch. */
#ifndef ORIENTEERING_PROOF_COVER_BALL_H
#define ORIENTEERING_PROOF_COVER_BALL_H

#include "proof/cover/area.h"

/* For an area that has been tuned. `holds` is all false. Returns false if there is no good ball. */
bool area_choose_ball(Host *host, const Area *area, AreaBall *ball);

#endif
