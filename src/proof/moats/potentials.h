/*
 * Node potentials let moats see the direction of legs. For legs that have none, these do nothing.
 */
#ifndef ORIENTEERING_PROOF_MOATS_POTENTIALS_H
#define ORIENTEERING_PROOF_MOATS_POTENTIALS_H

#include "proof/moats/multipliers.h"

/* Gives each slot a potential of 0, if the legs may be directed. */
void potentials_add(Legs *legs);

/* Measures the links again after the potentials have changed. None gets more than `longest`. */
void potentials_measure_links(const Legs *legs, Links *links, double longest);

/* Takes one subgradient step from the last growth, as multipliers_step does. */
void potentials_step(Multipliers *multipliers, const Links *links, double progress);

/* Returns what rounding in the potentials may add to a route's profit. */
double potentials_rounding(const Legs *legs);

#endif
