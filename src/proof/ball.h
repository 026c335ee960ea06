/* Where to split a region. */
#ifndef ORIENTEERING_BALL_H
#define ORIENTEERING_BALL_H

#include "proof/region.h"

/* Fills in a ball whose flags are all false. Returns false if no ball is worth a split. */
bool ball_choose(const Standing *standing, const Region *region, Ball *ball);

#endif
