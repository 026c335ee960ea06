/*
 * What the rules of a row mean for a vehicle that arrives along it.
 *
 * A rule names edges by id, and several edges may have one id, as the pieces of a line do. To go
 * straight on from one of them to the next is no turn. A vehicle turns when the id changes, or
 * when it turns round.
 */
#ifndef ORIENTEERING_NETWORK_TURN_RULES_H
#define ORIENTEERING_NETWORK_TURN_RULES_H

#include "network/network.h"

static inline bool is_turn(const Network *network, int from, int to)
{
    return to == (from ^ 1) || arc_id(network, from) != arc_id(network, to);
}

/* Whether a rule that names `id` means this turn. Either id of a street means turning round. */
static inline bool is_turn_onto(const Network *network, int from, int to, int64_t id)
{
    return is_turn(network, from, to) &&
           (id == arc_id(network, to) || (to == (from ^ 1) && id == arc_id(network, from)));
}

/* The cost of going on from one arc to the next, or INFINITY. Longer sequences are left aside. */
double turn_cost(const Network *network, int from, int to);

/*
 * Follows arcs from one stop to the next by the rules as they were given. Returns the sum of the
 * turns' costs, or INFINITY if the arcs do not connect or break a rule.
 */
double turns_check(const Network *network, const int *arcs, int count);

#endif
