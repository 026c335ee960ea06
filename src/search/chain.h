/* The one local move: a Lin-Kernighan chain that also takes in nodes and lets them go. */
#ifndef ORIENTEERING_CHAIN_H
#define ORIENTEERING_CHAIN_H

#include "search/walker.h"

/* Makes the first improving move that begins by cutting a leg of this node, and wakes its ends. */
void chain_improve(Walker *walker, int node);

#endif
