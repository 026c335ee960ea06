/* Tells which places can be reached from the starts, or lead on to the finishes, by legal turns. */
#ifndef ORIENTEERING_NETWORK_FLOOD_H
#define ORIENTEERING_NETWORK_FLOOD_H

#include "network/network.h"

/* A start must reach, and a finish be reached from, this share of the open edges or this many. */
#define MAINLAND_SHARE 0.1
#define MAINLAND_EDGES 1000

typedef struct Flood Flood;

/* OUTWARD spreads from starts, and INWARD from finishes. There are at most `terminal_count`. */
Flood *flood_new(const Network *network, Heading heading, int terminal_count);

/* Whether the place would do as a start or a finish, by the rule above. */
bool flood_finds_mainland(Flood *flood, const Place *place);

/* The place must stay where it is while the flood is used. */
void flood_from(Flood *flood, const Place *terminal);

bool flood_covers(const Flood *flood, const Place *place);

#endif
