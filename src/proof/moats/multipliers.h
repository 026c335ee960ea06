/* The multiplier and the starts from which moats grow, and the subgradient steps that tune them. */
#ifndef ORIENTEERING_PROOF_MOATS_MULTIPLIERS_H
#define ORIENTEERING_PROOF_MOATS_MULTIPLIERS_H

#include "proof/moats/ramps.h"

typedef struct {
    double scale; /* the mean length of its legs */
    double withheld;
    double start_drift, withheld_drift, potential_drift;
    bool unlimited;  /* its moat may grow to any width */
    float visits[2]; /* lately, at multipliers that were too low and too high */
} SlotMultiplier;

typedef struct {
    Moats *moats;
    MoatStart *moat_starts;
    SlotMultiplier *slots;
    Subgradient subgradient;
    double multiplier, max_multiplier;
    Ramps *ramps; /* may be NULL */

    /* These control the size of the multiplier's steps. */
    double last_overshoot, overshoot_square, speedup;
    int steady_steps;
    int rounds_by_side[2];
} Multipliers;

Multipliers multipliers_new(Moats *moats, double multiplier, double max_multiplier);

/* Returns the greatest multiplier that is safe to compute with. */
double multipliers_limit(double total_prize);

/*
 * Makes the first links, as links_to_neighbours does, and sets the moats' starts from their
 * lengths.
 */
bool multipliers_link(Multipliers *multipliers, Links *links, double longest, double deadline);

/* Grows the moats, and returns the most profit that they would allow if they fitted all legs. */
double multipliers_grow(Multipliers *multipliers, const Links *links);

/* Takes one step from the last growth. Steps shrink as `progress` goes from 0 to 1. */
void multipliers_step(Multipliers *multipliers, double progress);
double multipliers_step_size(double progress);

#endif
