/* Finds the few places where a shortest path could want to turn round. */
#ifndef ORIENTEERING_NETWORK_U_TURNS_H
#define ORIENTEERING_NETWORK_U_TURNS_H

#include "network/network.h"

/*
 * For a network whose turns have the states of its bans, and no others yet. Returns a flag for each
 * arc. Turning round at the end of an arc without it shortens no path, even if it costs nothing.
 */
bool *find_useful_u_turns(const Network *network);

#endif
