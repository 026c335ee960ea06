/*
 * The rules on turns as states of a vehicle at a junction.
 *
 * State v, for each vertex v of the network, is the plain one: the vehicle may leave by any open
 * arc. A junction has a further state for each way of arriving that limits this: an arc with a
 * rule, or an arc that is partway through some banned sequences. So a network with few rules has
 * few more states than vertices.
 */
#ifndef ORIENTEERING_NETWORK_TURNS_H
#define ORIENTEERING_NETWORK_TURNS_H

#include "network/network.h"

#define NO_STATE (-1)

typedef struct {
    double cost; /* of the turn alone; INFINITY if it is banned */
    int state;   /* at the end of the arc that it turns onto */
} Turn;

typedef struct {
    int arc;  /* by which the vehicle has come */
    int next; /* another state of its junction, or NO_STATE */

    /* A turn for each incident arc. Its state is NO_STATE if it is in no banned sequence. */
    Turn *turns;
} TurnState;

struct Turns {
    TurnState *states; /* without the plain ones */
    int state_count;   /* with them */
    int *arrival;      /* of each arc: the state at its end, if no banned sequence is under way */
    int *first_state;  /* of each vertex: its first state after the plain one, or NO_STATE */

    /* Of each vertex: whether a rule there does more than limit turning round. */
    bool *is_restricted;
};

/*
 * Sets network->turns. A walk may want to turn round anywhere, but a shortest path does so only to
 * get round a ban. So unless the network is `for_walks`, most rules on U-turns get no state.
 */
void turns_build(Network *network, bool for_walks);

static inline int state_count(const Network *network)
{
    return network->turns ? network->turns->state_count : network->vertex_count;
}

static inline const TurnState *state_at(const Network *network, int state)
{
    return &network->turns->states[state - network->vertex_count];
}

static inline int state_junction(const Network *network, int state)
{
    return state < network->vertex_count ? state : arc_head(network, state_at(network, state)->arc);
}

/* Lists the states of a junction, from its plain one to NO_STATE. */
static inline int state_next(const Network *network, int state)
{
    if (!network->turns)
        return NO_STATE;
    return state < network->vertex_count ? network->turns->first_state[state]
                                         : state_at(network, state)->next;
}

static inline int state_after(const Network *network, int arc)
{
    return network->turns ? network->turns->arrival[arc] : arc_head(network, arc);
}

/* The turn onto the arc incident[slot], which must be open and leave the state's junction. */
static inline Turn state_turn(const Network *network, int state, int slot)
{
    Turn turn = {0, NO_STATE};
    if (state >= network->vertex_count)
        turn =
            state_at(network, state)->turns[slot - network->first[state_junction(network, state)]];
    if (turn.state == NO_STATE)
        turn.state = state_after(network, network->incident[slot]);
    return turn;
}

/* The same for an arc whose slot is not known. */
Turn state_turn_onto(const Network *network, int state, int arc);

/* Whether a vehicle at either end of the edge may be in a state that is not plain. */
static inline bool edge_meets_rules(const Network *network, int edge)
{
    return state_next(network, network->edges[edge].ends[0]) != NO_STATE ||
           state_next(network, network->edges[edge].ends[1]) != NO_STATE;
}

/*
 * The junction that a stop at this place belongs to, or NO_VERTEX if it belongs to its edge. At a
 * junction with a ban it stays on its edge, so that it lifts no ban.
 */
static inline int place_junction(const Network *network, const Place *place)
{
    int vertex = place_vertex(network, place);
    return vertex != NO_VERTEX && network->turns && network->turns->is_restricted[vertex]
               ? NO_VERTEX
               : vertex;
}

#endif
