/* Subtour constraints on the street graph, with their multipliers. */
#ifndef ORIENTEERING_PROOF_FLOW_STREET_CUTS_H
#define ORIENTEERING_PROOF_FLOW_STREET_CUTS_H

#include "proof/flow/dual.h"

/* A route that visits a share of the witnesses crosses the border twice that share of times. */
typedef struct {
    Variable width;
    int *
        items; /* the chains of the border, each as 2 * chain + its inner end; then the witnesses */
    int border_count, witness_count;
    uint64_t hash;
} StreetCut;

typedef struct {
    StreetCut *cuts;
    int count, capacity;
} StreetCuts;

/* Drops the cuts that have no width, and adds some that the last smoothed solution violates. */
void street_cuts_renew(StreetCuts *cuts, Dual *dual);

/* One step down the smoothed dual in the widths. Sets the bonuses and penalties that follow. */
void street_cuts_step(StreetCuts *cuts, Dual *dual, double temperature);

/* What dual_bound needs to know of them. */
double *street_cuts_rises(const StreetCuts *cuts, const Dual *dual);

#endif
