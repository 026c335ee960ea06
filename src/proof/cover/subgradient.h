/* Bounds the walks of an area by moats, and tunes the multipliers as it goes. */
#ifndef ORIENTEERING_PROOF_COVER_SUBGRADIENT_H
#define ORIENTEERING_PROOF_COVER_SUBGRADIENT_H

#include "proof/cover/area.h"

typedef struct {
    int rounds;
    double first_step; /* as a share of the streets nearby */
    double target;     /* it stops once the bound is no higher, and never goes below that */
    double deadline;
} Tuning;

/* Lowers the area's bound. */
void area_tune(Host *host, Area *area, Tuning tuning);

#endif
