/* Accelerated descent on the smoothed dual. Nothing here needs care for validity. */
#ifndef ORIENTEERING_PROOF_FLOW_DESCENT_H
#define ORIENTEERING_PROOF_FLOW_DESCENT_H

#include "proof/flow/dual.h"

/* The work of one descent_step, for each chain. */
#define DESCENT_TICKS_PER_CHAIN 300

/* Above 0.9 the cuts begin to swing. A step against the velocity brakes it harder. */
#define MOMENTUM 0.9
#define BRAKED_MOMENTUM 0.6

static inline void variable_move(Variable *variable, double step)
{
    variable->velocity *= step * variable->velocity < 0 ? BRAKED_MOMENTUM : MOMENTUM;
    variable->velocity += step;
    variable->value += MOMENTUM * variable->velocity + step;
}

/* Finds the smoothed solution, and takes one step in the messages, the potentials and the
 * multiplier. */
void descent_step(Dual *dual, double temperature);

#endif
